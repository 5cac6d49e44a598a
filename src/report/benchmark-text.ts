import { thousands } from '../basics/wording.js';
import type { Benchmark, BenchmarkTable, Figure, Figures } from '../runs/benchmark.js';
import { showCell } from '../table/show-cell.js';
import { grid } from './grid.js';

/** In the order that a report shows them. */
export const TABLE_TITLES: Readonly<Record<BenchmarkTable, string>> = {
  slowdown: 'Now against before, with the 95% interval of the ratio',
  pairs: 'Each pair of runs',
  summary: 'Batch and stream, with the 95% interval of the mean',
  comparison: 'Stream ÷ batch, with a permutation test',
  runs: 'Each run',
  stages: 'Time in each stage',
  chunks: 'Each chunk of the last stream run',
  ladder: 'The ladder of sizes',
  growth: 'Growth, and the projection',
  sweep: 'The sweep',
  sweep_summary: 'Over all combinations, with the 95% interval of the mean',
  alerts: 'Alerts',
};

/** These are long, and wait in their files. */
export const DETAILS: readonly BenchmarkTable[] = ['pairs', 'runs', 'chunks', 'sweep_summary'];

/** Columns of sentences, which a terminal shows below their table. */
const PROSE = ['advice', 'error', 'message'];

export function tablesIn({ tables }: Benchmark): (readonly [BenchmarkTable, Figures])[] {
  return (Object.keys(TABLE_TITLES) as BenchmarkTable[]).flatMap((name) =>
    tables[name] ? [[name, tables[name]] as const] : [],
  );
}

/** Rounded for the eye. The files have every digit. */
export function showFigure(figure: Figure = null): string {
  if (figure === null) return '';
  if (typeof figure !== 'number') return String(figure);
  return String(Math.abs(figure) >= 100 ? Math.round(figure) : Number(figure.toPrecision(3)));
}

function tableLines({ columns, rows, notes }: Figures): string[] {
  const shown = columns.filter((name) => !PROSE.includes(name));
  const cells = rows.map((row) =>
    shown.map((name) =>
      typeof row[name] === 'string' ? showCell(row[name]) : showFigure(row[name]),
    ),
  );
  const prose = rows.flatMap((row, index) =>
    PROSE.map((name) => row[name])
      .filter((text) => typeof text === 'string')
      .map(
        (text) =>
          `${row.error ? `row ${thousands(index + 1)}` : `${showFigure(row.mode)} ${showFigure(row.stage)}`}: ${text}`,
      ),
  );
  return [
    ...(rows.length > 0 ? grid([shown, ...cells]) : []),
    ...prose,
    ...notes.map((note) => `(${note})`),
  ];
}

export function benchmarkLines(benchmark: Benchmark, bold: (text: string) => string): string[] {
  return tablesIn(benchmark)
    .filter(([name]) => !DETAILS.includes(name))
    .flatMap(([name, table]) => {
      const lines =
        name === 'alerts'
          ? table.rows.map(({ message }) => `! ${String(message)}`)
          : tableLines(table);
      return [
        bold(TABLE_TITLES[name]),
        ...(lines.length > 0 ? lines : ['none'])
          .flatMap((line) => line.split('\n'))
          .map((line) => `  ${line}`),
        '',
      ];
    });
}
