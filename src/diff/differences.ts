import { sameValue } from '../table/column-pair.js';
import type { Column } from '../table/column.js';
import { type Cell, type Engine, type Stored, toCell } from '../table/engine.js';
import { ROW } from '../table/relation.js';
import { type Sample, SAMPLE_SIZE } from '../table/sample.js';
import { derivedColumn, freeName, type Selection } from '../table/selection.js';
import { any, countWhere, type Sql, when } from '../table/sql.js';
import { exactText } from '../table/text-sql.js';
import { joined, type Pairing } from './pairing.js';
import type { Pair } from './pairs.js';
import type { Sides } from './schema.js';

/** The rows that differ, kept in the engine, and their counts. */
export interface Differences {
  readonly engine: Engine;
  readonly stored: Stored;
  readonly pairs: readonly Pair[];
  readonly added: number;
  readonly removed: number;
  readonly changed: number;
  /** Changed cells, for each pair. */
  readonly cells: readonly number[];
}

const CHANGES = ['changed', 'added', 'removed'] as const;
const old = (index: number): Sql => `rp_before${index}`;
const now = (index: number): Sql => `rp_after${index}`;
const differs = (index: number): Sql => `rp_differs${index}`;

export async function findDifferences(
  sides: Sides,
  pairs: readonly Pair[],
  pairing: Pairing,
): Promise<Differences> {
  const { engine } = sides.after;
  const { dialect } = engine;
  const unequal = pairs.map(
    ({ before, after, within }) => `NOT ${sameValue(dialect, after, before, within)}`,
  );
  const isPaired = `a.${ROW} IS NOT NULL AND b.${ROW} IS NOT NULL`;
  const select = [
    `CASE WHEN b.${ROW} IS NULL THEN 'added' WHEN a.${ROW} IS NULL THEN 'removed' ELSE 'changed' END AS rp_change`,
    `a.${ROW} AS rp_after_row`,
    `b.${ROW} AS rp_before_row`,
    ...pairs.flatMap(({ before, after }, index) => [
      `${exactText(dialect, before)} AS ${old(index)}`,
      `${exactText(dialect, after)} AS ${now(index)}`,
      `(${isPaired} AND ${unequal[index] ?? ''}) AS ${differs(index)}`,
    ]),
  ];
  const stored = await engine.store(
    `SELECT ${select.join(', ')} FROM ${joined(sides, pairing)} WHERE ${any([`NOT (${isPaired})`, ...unequal])}`,
  );
  const counts = [
    ...CHANGES.map((change) => `rp_change = '${change}'`),
    ...pairs.map((_, index) => differs(index)),
  ];
  const [row = []] = await engine.query(
    `SELECT ${counts.map(countWhere).join(', ')} FROM ${stored.from}`,
  );
  const [changed = 0, added = 0, removed = 0, ...cells] = row.map(Number);
  return { engine, stored, pairs, added, removed, changed, cells };
}

/** Paired rows whose place among the paired rows is not the same on both sides. */
export async function countMoved(sides: Sides, pairing: Pairing): Promise<number> {
  const place = (alias: string): Sql => `row_number() OVER (ORDER BY ${alias}.${ROW})`;
  const places = `SELECT ${place('a')} <> ${place('b')} AS rp_moved FROM ${joined(sides, pairing)} WHERE a.${ROW} IS NOT NULL AND b.${ROW} IS NOT NULL`;
  const [[moved] = []] = await sides.after.engine.query(
    `SELECT ${countWhere('rp_moved')} FROM (${places}) AS rp_t`,
  );
  return Number(moved);
}

const MOST_SHOWN_COLUMNS = 6;
const IN_ORDER = 'ORDER BY rp_after_row NULLS LAST, rp_before_row';

/** A few rows of each kind of change: the key, and the columns that changed. */
export async function sampleDifferences(
  differences: Differences,
  key: readonly Pair[],
): Promise<Sample[]> {
  const { engine, stored, pairs, cells } = differences;
  const numbered = pairs.map((pair, index) => ({
    name: pair.name,
    index,
    isKey: key.includes(pair),
  }));
  const others = numbered.filter(
    ({ index, isKey }) => !isKey && (differences.changed === 0 || cells[index]),
  );
  const shown = [...numbered.filter(({ isKey }) => isKey), ...others.slice(0, MOST_SHOWN_COLUMNS)];
  const select = [
    'rp_after_row',
    ...shown.flatMap(({ index }) => [old(index), now(index), differs(index)]),
  ];
  const samples: Sample[] = [];
  for (const change of CHANGES.filter((kind) => differences[kind] > 0)) {
    const sql = `SELECT ${select.join(', ')} FROM ${stored.from} WHERE rp_change = '${change}' ${IN_ORDER} LIMIT ${SAMPLE_SIZE}`;
    for (const [row, ...found] of await engine.query(sql)) {
      const cellsAt = (offset: number): [string, Cell][] =>
        shown.map(({ name }, at) => [name, toCell(found[3 * at + offset])]);
      const before = cellsAt(0).filter((_, at) => found[3 * at + 2] === true);
      samples.push({
        row: row === null ? null : Number(row),
        values: Object.fromEntries(cellsAt(change === 'removed' ? 0 : 1)),
        ...(change === 'changed' ? { before: Object.fromEntries(before) } : { reason: change }),
      });
    }
  }
  return samples;
}

/** Every row that differs. A column with changes has its old value beside it. */
export function selectDifferences({ engine, stored, pairs, cells }: Differences): Selection {
  const columns = pairs.flatMap(({ name }, index): Column[] => {
    const value = derivedColumn(
      name,
      'text',
      `CASE WHEN rp_change = 'removed' THEN ${old(index)} ELSE ${now(index)} END`,
    );
    return cells[index]
      ? [
          derivedColumn(`${name} (before)`, 'text', when("rp_change = 'changed'", old(index))),
          value,
        ]
      : [value];
  });
  const change = derivedColumn(freeName('change', columns), 'text', 'rp_change');
  return { engine, columns: [change, ...columns], source: `${stored.from} ${IN_ORDER}` };
}
