import { count, dataTable, named, optional } from '../../sentences/slot.js';
import { type Action, defineAction } from '../action.js';

const topic = 'Benchmarks';

const benchmarking = defineAction({
  topic,
  sentence:
    'I benchmark the pipeline {file}[ with {runs} run(s)][ in chunks of {chunkSize}][ row(s)][ and expect {expectRows} row(s)]',
  args: {
    file: named('file'),
    runs: optional(count),
    chunkSize: optional(count),
    expectRows: optional(count),
  },
  meaning:
    'Times batch against stream. Yields `summary`, and the tables `comparison`, `runs`, `stages`, `chunks`, `ladder`, `growth`, `sweep`, `sweep_summary` and `alerts`.',
  example: 'I benchmark the pipeline "pipeline.yaml" with 5 runs and expect 1,000,000 rows',
  async perform({ file, ...options }, workspace) {
    const { benchmarkPipeline } = await import('../benchmarking.js');
    await benchmarkPipeline(workspace, workspace.path(file), options);
  },
});

const sweeping = defineAction({
  topic,
  sentence: 'I sweep the pipeline {file}[ with {runs} run(s)][ in {jobs} job(s)] over',
  args: { file: named('file'), runs: optional(count), jobs: optional(count), grid: dataTable },
  meaning:
    'Runs every combination of a data table that has a column for each setting or variable. Yields a row for each, with the columns of the stage `metrics`, and the table `sweep_summary`.',
  example: 'I sweep the pipeline "pipeline.yaml" over:',
  async perform({ file, grid, ...options }, workspace) {
    const { sweepPipeline } = await import('../benchmarking.js');
    await sweepPipeline(workspace, workspace.path(file), grid, options);
  },
});

export const BENCH_ACTIONS: readonly Action[] = [benchmarking, sweeping];
