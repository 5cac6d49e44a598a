import type { Bound } from '../../table/comparison.js';
import { narrowTo } from '../choices.js';
import { type Cells, type Datum, datumOf, type Field, isNumeric, ONE, orderOf } from '../datum.js';
import { CannotSteer, localRule, type Rule } from '../rule.js';
import { leavesOf, type Term } from '../sql-term.js';
import { beyond, type FindField } from './comparison.js';
import { COUNT } from './measures.js';

type Kind = Pick<Field, 'type' | 'zone'>;
/** `null` is unknown, as in SQL. */
type Truth = boolean | null;

const ARITHMETIC: Partial<Record<string, (left: bigint, right?: bigint) => bigint>> = {
  '+': (left, right = 0n) => left + right,
  '-': (left, right) => (right === undefined ? -left : left - right),
  '*': (left, right = ONE) => (left * right) / ONE,
  abs: (value) => (value < 0n ? -value : value),
};

/** The orders that each comparison takes, and how it bounds its left side and its right. */
const COMPARISONS: Partial<Record<string, { orders: number[]; bounds?: [Bound, Bound] }>> = {
  COMPARE_EQUAL: { orders: [0] },
  COMPARE_NOTEQUAL: { orders: [-1, 1] },
  COMPARE_LESSTHAN: { orders: [-1], bounds: ['below', 'above'] },
  COMPARE_GREATERTHAN: { orders: [1], bounds: ['above', 'below'] },
  COMPARE_LESSTHANOREQUALTO: { orders: [-1, 0], bounds: ['at most', 'at least'] },
  COMPARE_GREATERTHANOREQUALTO: { orders: [0, 1], bounds: ['at least', 'at most'] },
};

function cannot(): never {
  throw new CannotSteer();
}

function valueOf(term: Term, kind: Kind, find: FindField): (row: Cells) => Datum {
  if ('of' in term) {
    const work = (isNumeric(kind) ? ARITHMETIC[term.operator] : undefined) ?? cannot();
    const parts = term.of.map((each) => valueOf(each, kind, find));
    return (row) => {
      const [left = null, right] = parts.map((part) => part(row));
      if (left === null || right === null) return null;
      return work(BigInt(left), right === undefined ? right : BigInt(right));
    };
  }
  if (term.kind !== 'column') {
    const datum = datumOf(kind, term) ?? cannot();
    return () => datum;
  }
  const field = find(term.text);
  if (isNumeric(field) ? !isNumeric(kind) : field.type !== kind.type) cannot();
  return (row) => row[field.index] ?? null;
}

function fieldsIn(term: Term, find: FindField): Field[] {
  return leavesOf(term).flatMap(({ kind, text }) => (kind === 'column' ? [find(text)] : []));
}

function truthOf(term: Term, find: FindField): (row: Cells) => Truth {
  if (!('of' in term)) return cannot();
  const { operator, of } = term;
  const kind = fieldsIn(term, find)[0] ?? COUNT;
  const [first = cannot(), ...rest] = of;
  const joined = (by: string, operators: readonly string[]): ((row: Cells) => Truth) => {
    const parts = rest.map((each, index) => ({
      operator: operators[index] ?? 'COMPARE_EQUAL',
      of: [first, each],
    }));
    return truthOf({ operator: by, of: parts }, find);
  };
  if (operator === 'COMPARE_IN') return joined('CONJUNCTION_OR', []);
  if (operator === 'COMPARE_BETWEEN')
    return joined('CONJUNCTION_AND', ['COMPARE_GREATERTHANOREQUALTO', 'COMPARE_LESSTHANOREQUALTO']);
  if (operator === 'CONJUNCTION_AND' || operator === 'CONJUNCTION_OR') {
    const [parts, decides] = [of.map((each) => truthOf(each, find)), operator === 'CONJUNCTION_OR'];
    return (row) => {
      const truths = parts.map((part) => part(row));
      return truths.includes(decides) ? decides : truths.includes(null) ? null : !decides;
    };
  }
  if (operator === 'OPERATOR_NOT') {
    const inner = truthOf(first, find);
    return (row) => (inner(row) === null ? null : !inner(row));
  }
  const left = valueOf(first, kind, find);
  if (operator === 'OPERATOR_IS_NULL' || operator === 'OPERATOR_IS_NOT_NULL')
    return (row) => (left(row) === null) === (operator === 'OPERATOR_IS_NULL');
  const { orders } = COMPARISONS[operator] ?? cannot();
  const right = valueOf(rest[0] ?? cannot(), kind, find);
  return (row) => {
    const [a, b] = [left(row), right(row)];
    return a === null || b === null ? null : orders.includes(orderOf(a, b));
  };
}

/** Where a column stands alone on one side of a comparison, the other side steers it. */
export function conditionRules(term: Term, find: FindField): Rule[] {
  if (!('of' in term)) return cannot();
  if (term.operator === 'CONJUNCTION_AND')
    return term.of.flatMap((each) => conditionRules(each, find));
  const truth = truthOf(term, find);
  const test = (row: Cells): boolean => truth(row) !== false;
  const reads = fieldsIn(term, find);
  const comparison = COMPARISONS[term.operator];
  const side = term.of.findIndex((each) => 'kind' in each && each.kind === 'column');
  const [alone, other] = [term.of[side], term.of[1 - side]];
  const [subject = reads.at(-1) ?? cannot()] = alone ? fieldsIn(alone, find) : [];
  if (!comparison || !alone || !other || fieldsIn(other, find).includes(subject))
    return [localRule(subject, test, undefined, reads)];
  const value = valueOf(other, subject, find);
  const bound = comparison.bounds?.[side];
  const isEquation = term.operator === 'COMPARE_EQUAL';
  const rule = localRule(
    subject,
    test,
    (choices, row) => {
      const limit = value(row);
      if (isEquation && limit !== null) choices.listed = [limit];
      if (bound && typeof limit === 'bigint')
        narrowTo(choices, beyond(bound, { low: limit, high: limit }));
    },
    reads,
  );
  return [isEquation ? { ...rule, derive: (row) => value(row) ?? undefined } : rule];
}
