import { numberValue, propose, proposeRowCount } from '../../contracts/proposal.js';
import {
  atLeast,
  atMost,
  dateValue,
  listOf,
  measureOf,
  msOf,
  presence,
  values,
  variety,
} from '../../contracts/suggest/column-proposals.js';
import { isUnique, type Profile } from '../../contracts/suggest/profile.js';
import { roundBetween } from '../../contracts/suggest/round.js';
import { foundIn, noDuplicateRows, unique } from '../../expectations/catalogue/keys.js';
import { monotonic } from '../../expectations/catalogue/order.js';
import { columnCount, hasColumns } from '../../expectations/catalogue/shape.js';
import { matches } from '../../expectations/catalogue/text.js';
import { compares } from '../../expectations/catalogue/values.js';
import type { Expectation } from '../../expectations/definition.js';
import { familyOf } from '../../table/column.js';
import type { Comparison } from '../../table/comparison.js';
import type { Link } from './links.js';

// Sentences that might tell a table from its mutant, from those that will age well to those that
// are sure to work. The engine then says which of them do.

/** A round bound that lies between a figure and what the fault made of it. */
function apart(before?: number | string, after?: number | string, isWhole = false): Comparison[] {
  const [from, to] = [Number(before), Number(after)];
  if (before === undefined || after === undefined || !Number.isFinite(from + to) || from === to)
    return [];
  const bound = roundBetween(before, after);
  return [(from > to ? atLeast : atMost)(isWhole && bound.includes('.') ? before : bound)];
}

export function rowRemedies(
  before: number,
  after: number,
  profiles: readonly Profile[],
): Expectation[] {
  const keys = profiles.filter(
    (each) => isUnique(each) && each.column.type !== 'float' && each.column.type !== 'decimal',
  );
  return [
    ...keys.slice(0, 1).map(({ column }) => propose(unique, { column: column.name })),
    propose(noDuplicateRows, {}),
    ...apart(before, after, true).map(proposeRowCount),
  ];
}

export function droppedRemedies(names: readonly string[], dropped: string): Expectation[] {
  return [
    propose(hasColumns, { names }),
    propose(hasColumns, { names: [dropped] }),
    propose(columnCount, { wanted: atLeast(names.length) }),
  ];
}

/** Those that hold for any large part of the table. They name no value of a masked column. */
export function lastingRemedies(
  before: Profile,
  after: Profile,
  now: Date,
  link?: Link,
): Expectation[] {
  const { name: column } = before.column;
  const share = ({ present, rows }: Profile): number => 1 - present / rows;
  const text = (how: 'matches' | 'does not match', pattern: string): Expectation =>
    propose(matches, { column, how, pattern });
  const discreet = (middle: Expectation[]): Expectation[] => [
    ...presence(before).flat(),
    ...apart(share(before), share(after)).map((wanted) =>
      measureOf(before, 'missing share', wanted),
    ),
    ...(link ? [propose(foundIn, { column, other: link.table, target: link.target })] : []),
    ...middle,
    ...(before.column.type === 'text'
      ? [
          text('does not match', '^\\s|\\s$'),
          text('does not match', '\\p{Lu}'),
          text('does not match', '\\p{Ll}'),
          text('matches', '\\p{Ll}'),
        ]
      : []),
    ...(isUnique(before) && before.column.type !== 'decimal' ? [propose(unique, { column })] : []),
    ...variety(before).flat(),
  ];
  const distinct = apart(before.distinct, after.distinct, true).map((wanted) =>
    measureOf(before, 'distinct count', wanted),
  );
  if (before.column.masked ?? after.column.masked) return [...discreet([]), ...distinct];
  return [
    ...discreet([
      ...values(before, false, now).flat(),
      ...(before.distinct <= 12 && before.distinct > 0 ? [listOf(before)] : []),
    ]),
    ...(familyOf(before.column) === 'number' ? numberRemedies(before, after) : []),
    ...(familyOf(before.column) === 'moment' ? timeRemedies(before) : []),
    ...distinct,
  ];
}

function numberRemedies(before: Profile, after: Profile): Expectation[] {
  const { name: column } = before.column;
  const bound = (end: 'low' | 'high', is: string): Expectation[] =>
    apart(before[end], after[end], before.column.type === 'integer').flatMap((wanted) =>
      wanted.is === is ? [propose(compares, { column, wanted })] : [],
    );
  return [
    ...bound('low', 'at least'),
    ...bound('high', 'at most'),
    ...apart(before.mean, after.mean).map((wanted) => measureOf(before, 'mean', wanted)),
    ...apart(before.deviation, after.deviation).map((wanted) =>
      measureOf(before, 'standard deviation', wanted),
    ),
  ];
}

function timeRemedies(before: Profile): Expectation[] {
  const { name: column } = before.column;
  const ends = [msOf(before.low), msOf(before.high)];
  const [low, high] = ends.some(Number.isNaN) ? [] : ends.map(dateValue);
  return [
    propose(monotonic, { column, direction: 'never decreases' }),
    ...(low && high
      ? [
          propose(compares, { column, wanted: { is: 'at least', value: low } }),
          propose(compares, { column, wanted: { is: 'at most', value: high } }),
          measureOf(before, 'maximum', { is: 'at least', value: high }),
        ]
      : []),
  ];
}

/** Counts of single values, which differ unless the fault only moved values among the rows. */
export function countingRemedies(before: Profile, after: Profile): Expectation[] {
  if (before.column.masked ?? after.column.masked) return [];
  const countIn = ({ common }: Profile, text: string): number =>
    common.find(({ value }) => value.text === text)?.count ?? 0;
  const changed = (from: Profile, to: Profile): Profile['common'] =>
    from.common.filter(({ value, count }) => countIn(to, value.text) < count).slice(0, 5);
  return [...changed(before, after), ...changed(after, before)].flatMap(({ value }) =>
    apart(countIn(before, value.text), countIn(after, value.text), true).map((wanted) => ({
      ...proposeRowCount(
        countIn(before, value.text) === 0 ? { is: 'equal', value: numberValue(0) } : wanted,
      ),
      where: [{ column: before.column.name, comparison: { is: 'equal' as const, value } }],
    })),
  );
}
