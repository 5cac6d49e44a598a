import { UserError } from '../basics/user-error.js';
import {
  type Bound,
  BOUNDS,
  type Comparison,
  FLOAT_SLACK,
  momentSpan,
  numberSpan,
  requireNoPercent,
  type Span,
  spellValue,
  type Value,
  valuesOf,
} from '../table/comparison.js';
import { Decimal, spellFloat } from '../table/decimal.js';
import type { Tolerance } from '../table/dialect.js';
import type { Scalar } from '../table/engine.js';
import { FINITE_NUMBER, whole } from '../table/spellings.js';

/** The value of a measure. */
export interface Observed extends Value {
  /** A float whose last digits depend on the order of its arithmetic. */
  readonly computed?: boolean;
  readonly zone?: string;
}

const IS_FINITE = whole(FINITE_NUMBER);

export function exactly(number: Scalar | Decimal): Observed {
  return {
    kind: 'number',
    text: number instanceof Decimal ? number.toFixed() : new Decimal(String(number)).toFixed(),
  };
}

export function computed(float: Scalar): Observed | undefined {
  return float === null
    ? undefined
    : { kind: 'number', text: spellFloat(Number(float)), computed: true };
}

/** Exact where the division ends, and a computed float where it does not. */
export function quotient(
  dividend: Scalar | Decimal,
  divisor: Scalar | Decimal,
): Observed | undefined {
  const [top, bottom] = [new Decimal(String(dividend ?? 0)), new Decimal(String(divisor ?? 0))];
  if (bottom.eq(0)) return undefined;
  const result = top.div(bottom);
  return result.times(bottom).eq(top) ? exactly(result) : computed(result.toNumber());
}

/** The judge of a measure. It agrees with the SQL that judges cells. */
export function satisfies(observed: Observed, comparison: Comparison): boolean {
  switch (comparison.is) {
    case 'equal':
    case 'not':
      return equals(observed, comparison.value, comparison.within) === (comparison.is === 'equal');
    case 'one of':
    case 'none of':
      return (
        comparison.values.some((value) => equals(observed, value)) === (comparison.is === 'one of')
      );
    case 'between':
      return (
        bounded(observed, 'at least', comparison.low) &&
        bounded(observed, 'at most', comparison.high)
      );
    default:
      return bounded(observed, comparison.is, comparison.value);
  }
}

function equals(observed: Observed, value: Value, within?: Tolerance): boolean {
  if (value.kind === 'missing') return false;
  const unquoted =
    value.kind === 'text' && observed.kind !== 'text' && kindsOf(value).includes(observed.kind);
  if (unquoted) return equals(observed, { ...value, kind: observed.kind }, within);
  if (value.kind === 'text' || (value.kind === 'boolean' && observed.kind === 'boolean'))
    return observed.text === value.text;
  if (
    observed.kind === 'text' &&
    value.kind !== 'column' &&
    !kindsOf(observed).includes(value.kind)
  )
    return false;
  if (value.kind === 'number' && !IS_FINITE.test(value.text)) return observed.text === value.text;
  return (
    bounded(observed, 'at least', value, within) && bounded(observed, 'at most', value, within)
  );
}

function bounded(observed: Observed, bound: Bound, value: Value, within?: Tolerance): boolean {
  const { operator, end } = BOUNDS[bound];
  const side = sideOf(observed, value, end, within);
  return side === 0 ? operator.endsWith('=') : side === (operator.startsWith('>') ? 1 : -1);
}

/** The kinds of value that an observed one can be read as. */
function kindsOf({ kind, text }: Observed): Value['kind'][] {
  if (kind !== 'text') return [kind];
  return IS_FINITE.test(text)
    ? ['text', 'number']
    : momentSpan(text, 'UTC')
      ? ['text', 'moment']
      : ['text'];
}

/** -1, 0 or 1 against one end of the value's span; NaN where there is no order. */
function sideOf(observed: Observed, value: Value, end: keyof Span, within?: Tolerance): number {
  if (observed.kind === 'text' && value.kind === 'text')
    return Buffer.compare(Buffer.from(observed.text), Buffer.from(value.text));
  const zone = observed.zone ?? 'UTC';
  const kind = kindsOf(observed).find((each) => each !== 'text' && kindsOf(value).includes(each));
  if (kind === 'number' && IS_FINITE.test(value.text)) {
    if (!IS_FINITE.test(observed.text)) return Math.sign(Number(observed.text));
    return new Decimal(observed.text).cmp(
      numberSpan(value.text, within ?? (observed.computed ? FLOAT_SLACK : undefined))[end],
    );
  }
  const [point, span] = [observed, value].map(({ text }) =>
    kind === 'moment' && !within ? momentSpan(text, zone) : undefined,
  );
  if (point && span) return point.low.cmp(span[end]);
  throw new UserError(
    `The measure is ${spellValue(observed)}, which does not compare with ${spellValue(value)}. Give a value of its kind.`,
  );
}

/** A share is never above 1, so `at most 5`, meant as 5%, would always pass. */
export function requireShareFits(comparison: Comparison, isShare = false): void {
  const values = valuesOf(comparison);
  if (!isShare) requireNoPercent(values);
  const large = isShare && values.find(({ kind, text }) => kind === 'number' && Number(text) > 1);
  if (large)
    throw new UserError(
      `This measure runs from 0 to 1, and ${spellValue(large)} is beyond that. Write a percentage with its % sign.`,
    );
}
