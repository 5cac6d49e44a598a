// Batch against stream.
import { mean } from 'simple-statistics';
import { type Figures, figures } from '../runs/benchmark.js';
import { permutationTest } from '../stats/permutation.js';
import { summarize } from '../stats/summary.js';
import { energyNotes, measure, type Measured, type Subject, throughputOf } from './measure.js';
import { metricsBeside } from './metrics.js';

export const COMPARED_MODES = ['batch', 'stream'] as const;

export type ModeRuns = Readonly<Record<(typeof COMPARED_MODES)[number], Measured[]>>;

const MEASURES = Object.entries({
  latency_ms: (run: Measured): number => run.latencyMs,
  rows_per_second: throughputOf,
});
const SIGNIFICANCE = 0.05;

/** With fewer, even samples that do not overlap come about by chance more often than that. */
const RUNS_TO_TELL = 4;

/** Each run has a process of its own, so that runs are independent. The modes take turns to go first. */
export async function measureModes(subject: Subject, runs: number): Promise<ModeRuns> {
  const measured: ModeRuns = { batch: [], stream: [] };
  for (let run = 0; run < runs; run++)
    for (const mode of run % 2 === 0 ? COMPARED_MODES : COMPARED_MODES.toReversed())
      measured[mode].push(...(await measure(subject, { settings: { mode } }, 1)));
  return measured;
}

export function modeTables(
  measured: ModeRuns,
  seed: number,
): Record<'summary' | 'comparison' | 'runs', Figures> {
  const all = [...measured.batch, ...measured.stream];
  const summary = COMPARED_MODES.flatMap((mode) =>
    MEASURES.map(([name, of]) => ({
      mode,
      measure: name,
      ...summarize(measured[mode].map(of), seed),
    })),
  );
  const comparison = MEASURES.map(([name, of]) => {
    const [batch, stream] = [measured.batch.map(of), measured.stream.map(of)];
    const pValue = permutationTest(batch, stream, seed);
    return {
      measure: name,
      batch: mean(batch),
      stream: mean(stream),
      ratio: mean(stream) / mean(batch),
      p_value: pValue,
      significant: pValue < SIGNIFICANCE,
    };
  });
  const runs = COMPARED_MODES.flatMap((mode) =>
    measured[mode].map((run, index) => {
      const own = {
        mode,
        run: index + 1,
        rows: run.rows,
        latency_ms: run.latencyMs,
        rows_per_second: throughputOf(run),
        cpu_seconds: run.cpuSeconds,
        peak_memory_mb: run.peakMemoryMb,
        joules: run.energy.joules,
      };
      return { ...own, ...metricsBeside(run.metrics, Object.keys(own)) };
    }),
  );
  const tooFew = `${measured.batch.length} runs are too few for any difference to be significant: that takes ${RUNS_TO_TELL}`;
  return {
    summary: figures(summary, [...new Set(all.flatMap(({ notes }) => notes))]),
    comparison: figures(comparison, measured.batch.length < RUNS_TO_TELL ? [tooFew] : []),
    runs: figures(runs, energyNotes(all)),
  };
}
