import { UserError } from '../basics/user-error.js';
import { counted, quoted, thousands } from '../basics/wording.js';
import type { Benchmark } from '../runs/benchmark.js';
import { alertTable } from './alerts.js';
import { chunkTable, stageTable } from './breakdown.js';
import { onFirstRows } from './first-rows.js';
import { defaultGrid } from './grid.js';
import { climb } from './ladder.js';
import type { Subject } from './measure.js';
import { measureModes, modeTables } from './modes.js';
import { sweep, SWEEP_RUNS } from './sweep.js';

/** The default grid scales its small chunks down to 16 rows, which would take hours on a large table. */
const GRID_ROWS = 1000;

export interface SuiteOptions {
  readonly runs?: number;
  readonly jobs?: number;
  readonly expectRows?: number;
  readonly onPart?: (part: string) => void;
}

export async function runSuite(
  subject: Subject,
  { runs = 5, jobs = 1, expectRows, onPart }: SuiteOptions,
): Promise<Benchmark> {
  if (runs < 2)
    throw new UserError(
      `A benchmark needs at least 2 runs to show how its times vary, and 4 to tell two modes apart. It was given ${counted(runs, 'run')}.`,
    );
  if (expectRows === 0) throw new UserError('The rows to expect must be at least 1.');
  const { pipeline, settings, workspace } = subject;
  onPart?.('batch against stream');
  const measured = await measureModes(subject, runs);
  const last = measured.stream.at(-1);
  if (!last?.rows)
    throw new UserError(
      `The pipeline ${quoted(pipeline.name)} read no rows, so there is nothing to measure. Give it some.`,
    );
  onPart?.('the ladder of sizes');
  const ladder = await climb(subject, last, runs, expectRows);
  onPart?.('the sweep');
  const isCut = last.stages.some(({ kind, rowsIn }) => kind === 'source' && rowsIn > GRID_ROWS);
  const few = isCut ? await onFirstRows(subject, GRID_ROWS) : subject;
  const swept = await sweep(few, defaultGrid(settings), { runs: Math.min(runs, SWEEP_RUNS), jobs });
  const latencies = Object.fromEntries(
    Object.entries(measured).map(([mode, own]) => [mode, own.map(({ latencyMs }) => latencyMs)]),
  );
  return {
    title: `Benchmark of ${quoted(pipeline.name)}`,
    tables: {
      ...modeTables(measured, workspace.seed),
      stages: stageTable(measured),
      chunks: chunkTable(last.chunks, settings['machine-memory']),
      ...ladder,
      ...swept,
      sweep: {
        ...swept.sweep,
        notes: [
          ...swept.sweep.notes,
          ...(isCut
            ? [`the sweep reads the first ${thousands(GRID_ROWS)} rows of each source`]
            : []),
        ],
      },
      alerts: alertTable(latencies, last.chunks, settings['machine-memory']),
    },
  };
}
