import { textRelation } from '../sources/text-relation.js';
import { Evidence } from '../sources/typing/evidence.js';
import { readingOf } from '../sources/typing/reading.js';
import { fieldAt } from '../table/column.js';
import type { Cell } from '../table/engine.js';
import { type Relation, ROW } from '../table/relation.js';
import { selectAll } from '../table/selection.js';
import { numbered, revalued } from '../transforms/stock/building.js';
import { commonType, widened } from '../transforms/stock/stacking.js';
import { lazily } from '../transforms/stock/storing.js';
import type { Correction } from './corrections.js';
import { fingerprintOf } from './set-aside.js';

/** The corrections that apply to what goes into a stage, or to what comes out of it: each row's latest. */
export function correctionsAt(
  all: readonly Correction[],
  stage: string,
  side: 'input' | 'output',
): Correction[] {
  const own = all.filter(
    (each) => each.stage === stage && (each.kind === 'rejected') === (side === 'input'),
  );
  const latest = new Map(own.map((each) => [each.fingerprint, each]));
  // A corrected row may have been set aside and corrected again.
  return [...latest.values()].map((first) => {
    const followed = new Set([first]);
    let last = first;
    for (
      let next = latest.get(last.becomes);
      next && !followed.has(next);
      next = latest.get(last.becomes)
    ) {
      followed.add(next);
      last = next;
    }
    return { ...last, fingerprint: first.fingerprint };
  });
}

/** The table with each corrected row in its original's place. A column widens where a correction needs that. */
export async function corrected(
  input: Relation,
  corrections: readonly Correction[],
): Promise<Relation> {
  const { engine, columns } = input;
  const { dialect } = engine;
  const names = columns.map(({ name }) => name);
  const fitting = corrections.filter(({ row }) =>
    names.every((name) => row.some(([own]) => own === name)),
  );
  if (fitting.length === 0 || input.shapeless) return input;
  const rows = fitting.map(({ fingerprint, row }): Cell[] => {
    const cells = new Map(row);
    return [...names.map((name) => cells.get(name) ?? null), fingerprint];
  });
  const readings = columns.map(({ name, type }, index) => {
    const evidence = new Evidence();
    for (const row of rows) evidence.add(row[index] ?? null);
    const isAsGiven = type === 'text' || type === 'nested' || type === 'binary';
    return { name, reading: isAsGiven ? { type } : readingOf(evidence) };
  });
  const fixes = textRelation(engine, {
    from: await engine.load(names.length + 1, [rows]),
    columns: [...readings, { name: '', reading: { type: 'text' } }],
    zone: columns[0]?.zone ?? 'UTC',
  });
  const pairs = columns.map((column, index) => {
    const fix = fixes.columns[index] ?? column;
    return { column, fix, type: commonType([column, fix]) };
  });
  const select = pairs.map(
    ({ fix, type }, index) => `${widened(dialect, fix, type)} AS rp_c${index}`,
  );
  const other = `(SELECT ${select.join(', ')}, ${fieldAt(names.length)} AS rp_print FROM ${selectAll(fixes).source}) AS rp_fix`;
  return lazily({
    engine,
    columns: pairs.map(({ column, type }, index) =>
      revalued(
        { ...column, untyped: undefined, ...type },
        `CASE WHEN rp_print IS NULL THEN ${widened(dialect, column, type)} ELSE rp_c${index} END`,
      ),
    ),
    source: `${numbered(input)} LEFT JOIN ${other} ON ${fingerprintOf(dialect, columns)} = rp_print ORDER BY ${ROW}`,
  });
}
