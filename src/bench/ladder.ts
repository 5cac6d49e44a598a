// How the time grows with the rows.
import { median } from 'simple-statistics';
import { type FigureRow, type Figures, figures } from '../runs/benchmark.js';
import { growthExponent, project, type Rung } from '../stats/growth.js';
import { onFirstRows } from './first-rows.js';
import { type Measured, type Subject, throughputOf, tryToMeasure } from './measure.js';

const MOST_RUNGS = 4;

/** Ascending, ten times apart, and ending at `rows`. */
export function ladderSizes(rows: number): number[] {
  return Array.from({ length: MOST_RUNGS }, (_, step) => Math.floor(rows / 10 ** step))
    .filter((size, step) => step === 0 || size >= 2)
    .reverse();
}

/** `whole` is a run on all the rows. A rung reads the first rows of each source. */
export async function climb(
  subject: Subject,
  whole: Measured,
  runs: number,
  expectRows = 10 * whole.rows,
): Promise<{ ladder: Figures; growth: Figures }> {
  const largest = Math.max(
    ...whole.stages.filter(({ kind }) => kind === 'source').map(({ rowsIn }) => rowsIn),
  );
  const [rows, rungs] = [new Array<FigureRow>(), new Array<Rung>()];
  for (const size of ladderSizes(largest)) {
    const { runs: measured, error } = await tryToMeasure(
      await onFirstRows(subject, size),
      {},
      runs,
    );
    const [first, times] = [measured[0], measured.map(({ latencyMs }) => latencyMs)];
    if (first) rungs.push({ size: first.rows, times });
    rows.push({
      rows: first?.rows ?? size,
      ...(first && {
        latency_ms: median(times),
        rows_per_second: median(measured.map(throughputOf)),
        peak_memory_mb: first.peakMemoryMb,
      }),
      error,
    });
  }
  return {
    ladder: figures(rows, [], ['rows', 'latency_ms', 'rows_per_second', 'peak_memory_mb', 'error']),
    growth: growthTable(rungs, expectRows, subject.workspace.seed),
  };
}

export function growthTable(rungs: readonly Rung[], expectRows: number, seed: number): Figures {
  const columns = ['exponent', 'expected_rows', 'projected_ms', 'low_ms', 'high_ms'];
  const [lower, upper] = rungs.slice(-2);
  if (!lower || !upper)
    return figures([], ['growth takes two sizes that ran, and so at least 20 rows'], columns);
  const { time, low, high } = project(rungs, expectRows, seed);
  const isFlat = median(upper.times) < 2 * median(lower.times);
  return figures(
    [
      {
        exponent: growthExponent(rungs),
        expected_rows: expectRows,
        projected_ms: time,
        low_ms: low,
        high_ms: high,
      },
    ],
    [
      'the projection is an estimate, and its interval covers only the spread of the runs',
      ...(isFlat
        ? [
            'at these sizes most of the time is a fixed cost, so measure more rows before you trust the growth',
          ]
        : []),
    ],
    columns,
  );
}
