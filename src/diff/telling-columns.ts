import { countWhere, type Sql } from '../table/sql.js';
import { changeTests } from './differences.js';
import { joined, type Pairing } from './pairing.js';
import type { Pair } from './pairs.js';
import { inParts, joinedValue, type Side, sideOf, type Sides, WIDE } from './sides.js';

/** How many unchanged columns of a wide table are kept, to tell its rows by. */
const CONTEXT = 12;

/** Of a wide table, the key, the first columns, the `suspects` and every column with a changed cell. */
export async function tellingColumns(
  sides: Sides,
  pairs: readonly Pair[],
  pairing: Pairing,
  wanted: readonly Pair[],
): Promise<readonly Pair[]> {
  if (pairs.length <= WIDE) return pairs;
  const { engine } = sides.after;
  const kept = new Set([...wanted, ...pairs.slice(0, CONTEXT)]);
  const equal = new Set(pairing.equal);
  const open = pairs.filter((pair) => !equal.has(pair));
  // A pairing that rests on every column is too costly to repeat for each part.
  for (const part of pairing.columns.length > WIDE ? [open] : inParts(open)) {
    if (part.length === 0) continue;
    const counts = changeTests(engine.dialect, part, pairing).map(countWhere);
    const [cells = []] = await engine.query(
      `SELECT ${counts.join(', ')} FROM ${joined(sides, pairing, part)}`,
    );
    for (const [index, pair] of part.entries()) if (Number(cells[index]) > 0) kept.add(pair);
  }
  return pairs.filter((pair) => kept.has(pair));
}

/** Columns whose values, taken together, differ. A weak hash will do, as this only picks what to show. */
export async function unevenColumns(sides: Sides, pairs: readonly Pair[]): Promise<Pair[]> {
  const { engine } = sides.after;
  const uneven: Pair[] = [];
  for (const part of inParts(pairs)) {
    const sums = async (side: Side): Promise<unknown[]> => {
      const sum = (pair: Pair): Sql => `sum(hash(${joinedValue(engine.dialect, [pair], side)}))`;
      const sql = `SELECT ${part.map(sum).join(', ')} FROM ${sideOf(sides, side, part)}`;
      return (await engine.query(sql)).flat();
    };
    const [before, after] = [await sums('before'), await sums('after')];
    uneven.push(...part.filter((_, index) => before[index] !== after[index]));
  }
  return uneven;
}
