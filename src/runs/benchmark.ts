// What a benchmark or a sweep found, as plain data, and how it reaches the run's folder.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { newScratchFolder } from '../basics/scratch.js';
import type { Session } from '../project/session.js';
import { loadColumns } from '../sources/rows.js';
import { writeFile } from '../sources/write-file.js';
import { columnsFrom } from '../table/columns-from-rows.js';
import { selectAll } from '../table/selection.js';
import type { TableHandle } from '../table/table.js';

export type Figure = string | number | boolean | null;

export type FigureRow = Readonly<Record<string, Figure>>;

/** A small table. A row may lack a column, whose value is then missing. */
export interface Figures {
  readonly columns: readonly string[];
  readonly rows: readonly FigureRow[];
  /** What to bear in mind when reading it. */
  readonly notes: readonly string[];
}

export type BenchmarkTable =
  | 'summary'
  | 'comparison'
  | 'runs'
  | 'stages'
  | 'chunks'
  | 'ladder'
  | 'growth'
  | 'sweep'
  | 'sweep_summary'
  | 'alerts'
  | 'slowdown'
  | 'pairs';

export interface Benchmark {
  readonly title: string;
  readonly tables: Readonly<Partial<Record<BenchmarkTable, Figures>>>;
}

/** Its columns are `first`, then those that the rows have. */
export function figures(
  rows: readonly FigureRow[],
  notes: readonly string[] = [],
  first: readonly string[] = [],
): Figures {
  return {
    columns: [...new Set([...first, ...rows.flatMap((row) => Object.keys(row))])],
    rows,
    notes,
  };
}

export async function tableOf(
  session: Session,
  { columns, rows, notes }: Figures,
): Promise<TableHandle> {
  const spelled = columnsFrom(rows);
  const ordered = columns.map(
    (name) =>
      spelled.find((column) => column.name === name) ?? {
        name,
        kinds: new Set<never>(),
        cells: rows.map(() => null),
      },
  );
  return session.fresh({
    ...(await loadColumns(session.engine, ordered, session.zone)),
    caveats: notes,
  });
}

const recorded = new WeakMap<Session, readonly Benchmark[]>();

export const benchmarksOf = (session: Session): readonly Benchmark[] => recorded.get(session) ?? [];

export function recordBenchmark(session: Session, benchmark: Benchmark): void {
  recorded.set(session, [...benchmarksOf(session), benchmark]);
}

/** Where a table lies in the run's folder. `index` is its benchmark's place in the run, from 0. */
export const benchmarkPath = (index: number, table: string): string =>
  `benchmarks/${index + 1}/${table}.csv`;

/** Each table of the run's benchmarks as CSV, by its path in the run's folder. */
export async function benchmarkFiles(session: Session): Promise<Record<string, string>> {
  const files: Record<string, string> = {};
  for (const [index, { tables }] of benchmarksOf(session).entries()) {
    const path = join(newScratchFolder(), 'table.csv');
    for (const [name, table] of Object.entries(tables)) {
      await writeFile(selectAll(await (await tableOf(session, table)).settled()), path, 'person');
      files[benchmarkPath(index, name)] = readFileSync(path, 'utf8');
    }
  }
  return files;
}
