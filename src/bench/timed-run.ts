// What the measured process does.
import { rmSync } from 'node:fs';
import { sum } from 'simple-statistics';
import { newScratchFolder } from '../basics/scratch.js';
import type { Setting } from '../expectations/definition.js';
import type { Pipeline } from '../pipeline/pipeline.js';
import type { PipelineRecord } from '../pipeline/record.js';
import { type PipelineOptions, runPipeline } from '../pipeline/run-pipeline.js';
import type { FigureRow } from '../runs/benchmark.js';
import { type Energy, meterEnergy } from '../transforms/energy.js';
import { figuresOf } from '../transforms/process-figures.js';
import { metricsOf } from './metrics.js';

export interface TimedRun extends Pick<PipelineRecord, 'stages' | 'chunks' | 'notes'> {
  /** Of all sources together. */
  readonly rows: number;
  readonly latencyMs: number;
  /** `null` where a process ends within the run, and takes its count with it. */
  readonly cpuSeconds: number | null;
  readonly energy: Energy;
  readonly metrics: FigureRow;
}

const cpuSoFar = (): number =>
  sum(figuresOf(process.pid, 'tree').map(({ cpuSeconds }) => cpuSeconds));

export async function timedRun(
  pipeline: Pipeline,
  setting: Setting,
  options: Omit<PipelineOptions, 'runId' | 'isTrial'>,
): Promise<TimedRun> {
  const hasBriefProcess = pipeline.stages.some(
    ({ work: { kind } }) =>
      kind === 'command' || (options.machine && (kind === 'function' || kind === 'sql')),
  );
  const [folder, cpuBefore, meter] = [
    newScratchFolder(),
    cpuSoFar(),
    meterEnergy(options.mode === 'batch' ? 'batch' : 'stream'),
  ];
  const trial = { ...options, runId: 'benchmark', isTrial: true, folder };
  try {
    return await runPipeline(pipeline, setting, trial, async (ran, error) => {
      if (error !== undefined) throw error as Error;
      const { seconds, stages, chunks, notes } = ran.record;
      return {
        stages,
        chunks,
        notes,
        rows: sum(stages.filter(({ kind }) => kind === 'source').map(({ rowsIn }) => rowsIn)),
        latencyMs: seconds * 1000,
        cpuSeconds:
          hasBriefProcess || process.platform === 'win32'
            ? null
            : Math.round(100 * (cpuSoFar() - cpuBefore)) / 100,
        energy: meter(seconds),
        metrics: await metricsOf(setting.workspace.session, pipeline, ran),
      };
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
