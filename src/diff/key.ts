import { comparables } from '../table/column-pair.js';
import type { Dialect } from '../table/dialect.js';
import { type Relation, viewOf } from '../table/relation.js';
import type { Sql } from '../table/sql.js';
import type { Pair } from './pairs.js';
import type { Sides } from './schema.js';

export type Side = keyof Sides;

/** A side's table expression, under the alias that its pairs use. */
export function sideOf(sides: Sides, side: Side, numbered = false): Sql {
  const relation: Relation = sides[side];
  return `${viewOf(relation, relation.columns, { numbered })} AS ${side === 'before' ? 'b' : 'a'}`;
}

/** One value for these columns of a side, equal on the two sides just where all of them are. */
export function joinedValue(dialect: Dialect, pairs: readonly Pair[], side: Side): Sql {
  const values = pairs.map(
    ({ before, after }) => comparables(dialect, before, after)[side === 'before' ? 0 : 1],
  );
  return values.length === 1 ? values.join('') : dialect.tuple(values.length > 0 ? values : ['1']);
}

export async function isUnique(sides: Sides, key: readonly Pair[]): Promise<boolean> {
  const { engine } = sides.after;
  const repeats = (side: Side): Sql =>
    `EXISTS (SELECT 1 FROM ${sideOf(sides, side)} GROUP BY ${joinedValue(engine.dialect, key, side)} HAVING count(*) > 1)`;
  const [[hasRepeats] = []] = await engine.query(
    `SELECT ${repeats('before')} OR ${repeats('after')}`,
  );
  return hasRepeats === false;
}

const LOOKS_LIKE_KEY = /(?:^|[\W_])(?:[iI][dD]|[kK]ey|[cC]ode)$|[a-z]I[dD]$/;
const MOST_TRIED = 6;

/** Columns that are unique on both sides: one, or else the first few together. Never a measure. */
export async function findKey(sides: Sides, pairs: readonly Pair[]): Promise<Pair[] | undefined> {
  const isLabel = ({ type }: Pair['after']): boolean =>
    ['integer', 'text', 'date', 'time', 'timestamp'].includes(type);
  const labels = pairs.filter(({ before, after }) => isLabel(before) && isLabel(after));
  const likely = new Set([
    ...labels.filter(({ name }) => LOOKS_LIKE_KEY.test(name)),
    ...labels.slice(0, 1),
  ]);
  const others = labels.filter((pair) => !likely.has(pair) && pair.within === undefined);
  const candidates = [
    ...[...likely].slice(0, MOST_TRIED).map((pair) => [pair]),
    ...[2, 3, 4]
      .filter((size) => size <= labels.length && size < pairs.length)
      .map((size) => labels.slice(0, size)),
    ...others.slice(0, MOST_TRIED).map((pair) => [pair]),
  ];
  for (const key of candidates)
    if (key.length < pairs.length && (await isUnique(sides, key))) return key;
  return undefined;
}
