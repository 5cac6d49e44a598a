import type { Random } from 'fast-check';
import { floorDivide, NANOS_PER_DAY, NANOS_PER_MS } from '../table/moment.js';
import { type Choices, oneIn, pick } from './choices.js';
import {
  clamped,
  type Datum,
  datumOf,
  type Field,
  isNumeric,
  isWithin,
  ONE,
  type Range,
} from './datum.js';
import { drawText } from './draw-text.js';

const nanosAt = (time: string): bigint => BigInt(Date.parse(`${time}Z`)) * NANOS_PER_MS;

const EVERYDAY_NUMBERS = { low: 0n, high: 1000n * ONE };
const EVERYDAY_TIMES = { low: nanosAt('2020-01-01T00:00'), high: nanosAt('2025-12-31T00:00') };
/** Past these, a bound stands for no bound. */
const MOST_NUMBERS = { low: -(10n ** 19n) * ONE, high: 10n ** 19n * ONE };
const MOST_TIMES = { low: nanosAt('0001-01-02T00:00'), high: nanosAt('9999-12-31T00:00') };

const ODD_NUMBERS = [0n, 1n, -1n, -1000n, 100n, 256n, 65_536n, 1_000_000n].map((n) => n * ONE);
const ODD_INTEGERS = [...ODD_NUMBERS, 2n ** 31n * ONE];
const ODD_DECIMALS = [...ODD_NUMBERS, ONE / 10n, ONE / 2n, -ONE / 2n, (5n * ONE) / 2n];
/** The epoch, the ends of years and months, leap days, and nights when clocks change. */
const ODD_TIMES = [
  '1969-12-31T23:59:59',
  '1970-01-01T00:00',
  '1999-12-31T23:59:59',
  '2000-02-29T12:00',
  '2021-01-03T00:00',
  '2024-01-31T00:00',
  '2024-02-29T00:00',
  '2024-03-10T07:00',
  '2024-03-31T01:00',
  '2024-10-27T01:00',
  '2024-12-31T23:59:59',
  '2038-01-19T03:14:08',
].map(nanosAt);

export const stepDown = (value: bigint, step: bigint): bigint => floorDivide(value, step) * step;
export const stepUp = (value: bigint, step: bigint): bigint => -stepDown(-value, step);

/** The value that a reader would think least about. */
export function plainest(field: Field, range: Range): bigint {
  const value = clamped(isNumeric(field) ? 0n : EVERYDAY_TIMES.low, range);
  return value === range.high ? stepDown(value, field.step) : stepUp(value, field.step);
}

/** The range with its open ends closed, near everyday values. */
export function closed(field: Field, { low, high }: Range): Required<Range> {
  const usual = isNumeric(field) ? EVERYDAY_NUMBERS : EVERYDAY_TIMES;
  const most = isNumeric(field) ? MOST_NUMBERS : MOST_TIMES;
  const width = isNumeric(field) ? usual.high : 365n * NANOS_PER_DAY;
  const [from, to] = [
    low !== undefined && low < most.low ? undefined : low,
    high !== undefined && high > most.high ? undefined : high,
  ];
  return {
    low: stepUp(from ?? (to !== undefined && to <= usual.low ? to - width : usual.low), field.step),
    high: stepDown(
      to ?? (from !== undefined && from >= usual.high ? from + width : usual.high),
      field.step,
    ),
  };
}

function between(random: Random, { low, high }: Required<Range>, step: bigint): bigint {
  if (high <= low) return low;
  const steps = (high - low) / step;
  const taken =
    steps < 2n ** 31n ? BigInt(random.nextInt(0, Number(steps))) : random.nextBigInt(0n, steps);
  return low + taken * step;
}

function edge(random: Random, field: Field, range: Range): bigint | undefined {
  const { step, type } = field;
  const { low, high } = closed(field, range);
  const odd = type === 'integer' ? ODD_INTEGERS : type === 'decimal' ? ODD_DECIMALS : ODD_TIMES;
  const named = field.mentioned.flatMap((each) =>
    typeof each === 'bigint' ? [each - step, each, each + step] : [],
  );
  const edges = pick(random, [[low, high], [low + step, high - step, ...named], odd]) ?? [];
  return pick(
    random,
    edges.map((each) => stepDown(each, step)).filter((each) => isWithin(each, range)),
  );
}

/** A value that is not missing, unless none is left. It may still break a rule. */
export function drawValue(
  random: Random,
  field: Field,
  choices: Choices,
  isFixture: boolean,
  isRetry: boolean,
): Datum {
  if (choices.listed) return pick(random, choices.listed) ?? null;
  if (field.type === 'boolean') return String(oneIn(random, 2));
  // A "where" is only put to the test if its value occurs.
  const named = oneIn(random, isFixture ? 50 : 8) ? pick(random, field.mentioned) : undefined;
  if (typeof named === 'string' || (typeof named === 'bigint' && isWithin(named, choices)))
    return named;
  if (field.type === 'text') return drawText(random, choices, isFixture, isRetry);
  const made =
    choices.makers.length > 0 && oneIn(random, 2) ? pick(random, choices.makers) : undefined;
  if (made) return datumOf(field, { kind: 'text', text: made(random, true) }) ?? null;
  const atEdge = !isFixture && oneIn(random, 3) ? edge(random, field, choices) : undefined;
  const value = atEdge ?? between(random, closed(field, choices), field.step);
  const isRound = !isFixture && field.type === 'decimal' && oneIn(random, 3);
  return isRound && isWithin(stepDown(value, ONE), choices) ? stepDown(value, ONE) : value;
}

/** A value in the range, or the nearest to it that the choices allow. */
export function drawNear(random: Random, field: Field, choices: Choices, aim: Range): bigint {
  const [low, high] = [aim.low ?? choices.low, aim.high ?? choices.high].map((end) =>
    end === undefined ? end : clamped(end, choices),
  );
  const range = closed(field, { low, high });
  return isWithin(range.low, choices) ? between(random, range, field.step) : range.high;
}
