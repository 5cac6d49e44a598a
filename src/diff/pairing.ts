import type { Dialect } from '../table/dialect.js';
import { ROW } from '../table/relation.js';
import type { Sql } from '../table/sql.js';
import { joinedValue, type Side, sideOf } from './key.js';
import type { Pair } from './pairs.js';
import type { Sides } from './schema.js';

/** For each side, the values on which a row meets its counterpart. */
export type Pairing = (side: Side) => readonly Sql[];

const copyNumber = (among: readonly Sql[], order: readonly Sql[] = []): Sql =>
  `row_number() OVER (PARTITION BY ${among.join(', ')} ORDER BY ${[...order, ROW].join(', ')})`;

export const byPosition: Pairing = () => [ROW];

export function byKey(dialect: Dialect, key: readonly Pair[]): Pairing {
  return (side) => [joinedValue(dialect, key, side)];
}

/** Rows meet equal rows, copy for copy. Those equal in `pairs` meet in the order of `loose`. */
export function byContent(
  dialect: Dialect,
  pairs: readonly Pair[],
  loose: readonly Pair[] = [],
): Pairing {
  return (side) => {
    const content = joinedValue(dialect, pairs, side);
    return [
      content,
      copyNumber(
        [content],
        loose.map((pair) => pair[side].value),
      ),
    ];
  };
}

/** By key, but under a key that either side repeats, by content. */
export function byRepeatedKey(sides: Sides, key: readonly Pair[], pairs: readonly Pair[]): Pairing {
  const { dialect } = sides.after.engine;
  const keyOf = (side: Side): Sql => dialect.tuple([joinedValue(dialect, key, side)]);
  const repeated = (side: Side): Sql =>
    `SELECT ${keyOf(side)} FROM ${sideOf(sides, side)} GROUP BY 1 HAVING count(*) > 1`;
  return (side) => {
    const isRepeated = `${keyOf(side)} IN (${repeated('before')} UNION ALL ${repeated('after')})`;
    const content = dialect.tuple([joinedValue(dialect, pairs, side)]);
    return [
      keyOf(side),
      `CASE WHEN ${isRepeated} THEN ${content} END`,
      `CASE WHEN ${isRepeated} THEN ${copyNumber([content])} END`,
    ];
  };
}

/** The two sides, as `b` and `a`, in a join that keeps the rows with no counterpart. */
export function joined(sides: Sides, pairing: Pairing): Sql {
  const withValues = (side: Side): Sql =>
    `(SELECT *, ${pairing(side)
      .map((value, index) => `${value} AS rp_on${index}`)
      .join(', ')} FROM ${sideOf(sides, side, true)})`;
  const on = pairing('after').map(
    (_, index) => `b.rp_on${index} IS NOT DISTINCT FROM a.rp_on${index}`,
  );
  return `${withValues('before')} AS b FULL JOIN ${withValues('after')} AS a ON ${on.join(' AND ')}`;
}
