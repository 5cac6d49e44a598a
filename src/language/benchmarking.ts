// What the benchmark sentences do. It loads only when one of them runs.
import { UserError } from '../basics/user-error.js';
import { quoted } from '../basics/wording.js';
import { compareWith, type GateOptions, type Work } from '../bench/gate.js';
import { gridOf } from '../bench/grid.js';
import { subjectOf, type Variant } from '../bench/measure.js';
import { COMPARED_MODES } from '../bench/modes.js';
import { runSuite, type SuiteOptions } from '../bench/suite.js';
import { sweep, SWEEP_COLUMNS, SWEEP_RUNS } from '../bench/sweep.js';
import type { Finding } from '../expectations/probe.js';
import { loadPipeline } from '../pipeline/load-pipeline.js';
import { withoutSecrets } from '../project/secrets.js';
import type { Repeatable, Workspace } from '../project/workspace.js';
import {
  type Benchmark,
  type BenchmarkTable,
  recordBenchmark,
  tableOf,
} from '../runs/benchmark.js';
import type { DataTable } from '../sources/inline.js';
import type { TableHandle } from '../table/table.js';
import { offerContractReader, settingInAction } from './contract-reader.js';
import { tryPipeline } from './pipeline-trial.js';

/** By the table that it yielded: what to time in the place of a `When` that itself measures. A sweep has nothing. */
const standIns = new WeakMap<TableHandle, GateOptions['works'] | null>();

async function yieldTables(
  workspace: Workspace,
  given: Benchmark,
  main: BenchmarkTable,
): Promise<void> {
  const { session } = workspace;
  const benchmark = withoutSecrets(session.project, given);
  if (!workspace.afresh) recordBenchmark(session, benchmark);
  for (const [name, table] of Object.entries(benchmark.tables))
    workspace.put(name, await tableOf(session, table));
  workspace.yields(workspace.table(main));
}

/** A run of a pipeline in each mode. */
export function pipelineWorks(
  file: string,
  { set = {}, settings }: Partial<Variant>,
): GateOptions['works'] {
  const rows = Object.entries({ ...set, ...settings }).map(
    ([name, value]) => [name, String(value)] as const,
  );
  const inMode =
    (mode: string): Work =>
    (workspace, place) =>
      tryPipeline(workspace, place(file), [...rows, ['mode', mode]]);
  return Object.fromEntries(COMPARED_MODES.map((mode) => [mode, inMode(mode)]));
}

export async function benchmarkPipeline(
  workspace: Workspace,
  file: string,
  { chunkSize, ...options }: SuiteOptions & { chunkSize?: number },
): Promise<void> {
  if (chunkSize === 0) throw new UserError('A chunk needs at least 1 row.');
  const variant = { settings: chunkSize === undefined ? {} : { 'chunk-size': chunkSize } };
  await yieldTables(
    workspace,
    await runSuite(await subjectOf(workspace, file, variant), options),
    'summary',
  );
  standIns.set(workspace.current, pipelineWorks(file, variant));
}

export async function sweepPipeline(
  workspace: Workspace,
  file: string,
  table: DataTable,
  { runs = SWEEP_RUNS, jobs = 1 }: SuiteOptions,
): Promise<void> {
  if (runs === 0 || jobs === 0)
    throw new UserError('A sweep needs at least 1 run of each combination, and at least 1 job.');
  const grid = gridOf(table, SWEEP_COLUMNS);
  // A value that the pipeline refuses is a row's error. Only if it refuses them all is the sweep itself wrong.
  const loads = await Promise.allSettled(grid.map(({ set }) => loadPipeline(workspace, file, set)));
  const subject = await subjectOf(workspace, file, {
    set: (grid[loads.findIndex(({ status }) => status === 'fulfilled')] ?? grid[0])?.set,
  });
  const tables = await sweep(subject, grid, { runs, jobs });
  const { rows } = tables.sweep;
  if (rows.every(({ error }) => error !== null))
    throw new UserError(`No combination could run. The first one: ${String(rows[0]?.error)}`);
  await yieldTables(
    workspace,
    { title: `Sweep of ${quoted(subject.pipeline.name)}`, tables },
    'sweep',
  );
  standIns.set(workspace.current, null);
}

export async function judgeSlowdown(
  workspace: Workspace,
  options: Omit<GateOptions, 'prepare'>,
): Promise<Finding> {
  const { finding, benchmark } = await compareWith(workspace, {
    ...options,
    prepare: (earlier, current) =>
      offerContractReader(earlier.session.project, (path) =>
        settingInAction(current).readContract(path),
      ),
  });
  recordBenchmark(workspace.session, benchmark);
  return finding;
}

export function worksOf(when: Repeatable): GateOptions['works'] {
  const standIn = standIns.get(when.result);
  if (standIn === null)
    throw new UserError(
      'A sweep has no one time to compare. Put this sentence after a When that runs or benchmarks the pipeline.',
    );
  return standIn ?? { when: (workspace) => when.perform(workspace) };
}
