import { existsSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { writeText } from '../basics/atomic-write.js';
import { shownPath } from '../basics/file-errors.js';
import { newScratchFolder } from '../basics/scratch.js';
import type { Status } from '../basics/status.js';
import { messageOf, UserError } from '../basics/user-error.js';
import { counted, listed, quoted } from '../basics/wording.js';
import type { Setting } from '../expectations/definition.js';
import { withoutSecrets } from '../project/secrets.js';
import { droppedNote } from './arrivals.js';
import { feedBack, readCorrections } from './corrections.js';
import { FIT_FILE, Fits } from './fits.js';
import { lock } from './lock.js';
import { draftOutput } from './outputs.js';
import { runStages } from './passes.js';
import type { Output, Pipeline } from './pipeline.js';
import { Publication } from './publish.js';
import type { OutputRecord, PipelineRecord } from './record.js';
import { isVerdict, type Run, type RunOptions, stateFolder, Stopped, within } from './run.js';
import type { SavedTable } from './saved-table.js';
import type { SetAside } from './set-aside.js';
import { StageStore } from './stage-store.js';
import { isBackfill, nextWatermarks, readWatermarks, WATERMARK_FILE } from './watermarks.js';

export interface PipelineOptions extends RunOptions {
  /** A sheet of corrected rows to take in first. */
  readonly corrections?: { readonly sheet: string; readonly author: string };
  /** The outputs are not the pipeline's own, so its watermarks and fits stay as they are. */
  readonly isRedirected?: boolean;
  /** Where a trial keeps its tables. */
  readonly folder?: string;
  readonly onWait?: () => void;
}

export interface Ran {
  readonly record: PipelineRecord;
  /** Each source and stage that was reached. */
  readonly tables: Readonly<Record<string, SavedTable>>;
  readonly setAside: readonly SetAside[];
  /** The text of the run's fit file. */
  readonly fit?: string;
}

/**
 * Runs a pipeline, and has `use` read its tables before another run may replace them. A run that
 * stops is a result too, and `error` says why.
 */
export async function runPipeline<Result>(
  pipeline: Pipeline,
  setting: Setting,
  options: PipelineOptions,
  use: (ran: Ran, error?: unknown) => Promise<Result>,
): Promise<Result> {
  const { project, engine } = setting.workspace.session;
  const started = performance.now();
  requireSafeOutputs(pipeline, options);
  const state = stateFolder(project, pipeline);
  const scratch = options.folder ?? newScratchFolder();
  const store = new StageStore(options.isTrial ? scratch : join(state, 'stages'));
  const release = options.isTrial ? undefined : await lock(join(state, 'lock'), options.onWait);
  try {
    const targets = targetsOf(pipeline, options, state);
    // Opening finishes a publication that a kill cut short, whose watermarks are about to be read.
    if (targets.some((target) => Publication.wasInterrupted(target)))
      await (await Publication.open(targets)).close();
    const run: Run = {
      pipeline,
      options,
      setting,
      engine,
      store,
      scratch,
      ...(await stateOf(pipeline, setting, options, state)),
      tables: new Map(),
      setAside: [],
      stages: [],
      chunks: [],
      gates: [],
    };
    let outputs: OutputRecord[] = [];
    let error: unknown;
    try {
      await runStages(run);
      if (run.queue?.dropped) run.notes.push(droppedNote(run.queue.dropped));
      if (project.settings.strict && statusOf(run) === 'warned')
        throw new Stopped('With --strict, a row that is quarantined or dropped fails the run.');
      outputs = await publish(run, targets, state);
      if (!options.isTrial) store.prune();
    } catch (thrown) {
      error = thrown;
    }
    const { stages, chunks, queue, gates, notes } = run;
    const record = withoutSecrets<PipelineRecord>(project, {
      formatVersion: 1,
      runId: options.runId,
      pipeline: pipeline.name,
      mode: options.mode,
      status: error === undefined ? statusOf(run) : isVerdict(error) ? 'failed' : 'error',
      message: error === undefined ? undefined : messageOf(error),
      seconds: (performance.now() - started) / 1000,
      stages,
      chunks,
      queue,
      gates,
      outputs,
      notes,
    });
    const tables = Object.fromEntries([...run.tables].map(([name, { table }]) => [name, table]));
    return await use({ record, tables, setAside: run.setAside, fit: run.fits.text }, error);
  } finally {
    store.close();
    await release?.();
  }
}

function statusOf({ setAside, queue, gates }: Run): Status {
  const hasWarned = gates.some(({ results }) => results.some(({ status }) => status !== 'passed'));
  return hasWarned || queue?.dropped || setAside.some(({ kind }) => kind !== 'held')
    ? 'warned'
    : 'passed';
}

function targetsOf(
  { outputs }: Pipeline,
  { isTrial, isRedirected }: PipelineOptions,
  state: string,
): string[] {
  if (isTrial) return [];
  return [
    ...outputs.map(({ to }) => to),
    ...(isRedirected ? [] : [FIT_FILE, WATERMARK_FILE].map((name) => join(state, name))),
  ];
}

async function stateOf(
  pipeline: Pipeline,
  { workspace: { session } }: Setting,
  options: PipelineOptions,
  state: string,
): Promise<Pick<Run, 'fits' | 'corrections' | 'watermarks' | 'notes'>> {
  const hasState = !options.isTrial || options.readsState === true;
  const [fits, notes] = [new Fits(pipeline, options.runId), new Array<string>()];
  if (options.corrections) {
    const added = await feedBack(session, pipeline, state, options.corrections);
    notes.push(`${shownPath(options.corrections.sheet)} has ${counted(added, 'new correction')}.`);
  }
  if (pipeline.fit !== undefined && !options.refit) {
    fits.takeFrom(pipeline.fit);
    session.inputs.add(pipeline.fit);
  } else if (hasState && !options.refit) {
    const taken = fits.takeFromState(state).map(({ stage }) => stage);
    if (taken.length > 0)
      notes.push(`The saved fit is used for ${listed(taken)}. To fit anew, add --refit.`);
  }
  return {
    fits,
    notes,
    corrections: hasState ? readCorrections(state) : [],
    watermarks: hasState ? readWatermarks(state) : {},
  };
}

/** Refuses, before any work, outputs that would lose rows. */
function requireSafeOutputs({ sources, outputs }: Pipeline, options: PipelineOptions): void {
  const real = (path: string): string => (existsSync(path) ? realpathSync(path) : path);
  const taken = new Set(sources.map(({ from = '' }) => real(from)));
  const incremental = sources.find((source) => source.incremental);
  if (!incremental && (options.from !== undefined || options.to !== undefined))
    throw new UserError(
      '--from and --to need a source with incremental, which names the column of the range.',
    );
  for (const { to, place, write } of outputs) {
    if (taken.has(real(to)))
      throw new UserError(
        `${place}: ${shownPath(to)} is already a source or an output. Choose another name.`,
      );
    taken.add(real(to));
    if (incremental && write === 'replace' && !options.isRedirected) {
      throw new UserError(
        `${place}: ${quoted(incremental.name)} is incremental, so replacing this output would lose its earlier rows. Set write: upsert or replace-partition.`,
      );
    }
  }
}

async function publish(
  run: Run,
  targets: readonly string[],
  state: string,
): Promise<OutputRecord[]> {
  const draft = (output: Output, path?: string): Promise<OutputRecord> =>
    within({ name: shownPath(output.to), place: output.place }, () =>
      draftOutput(run, output, path),
    );
  const { outputs } = run.pipeline;
  if (run.options.isTrial) {
    for (const output of outputs) await draft(output);
    return [];
  }
  const publication = await Publication.open(targets);
  try {
    const records: OutputRecord[] = [];
    for (const output of outputs) records.push(await draft(output, publication.draft(output.to)));
    // What was fitted to a part of the rows must not become the rule for all.
    const isPart = isBackfill(run) || run.options.maxRecords !== undefined;
    const files = {
      [FIT_FILE]: isPart ? undefined : run.fits.text,
      [WATERMARK_FILE]: await nextWatermarks(run),
    };
    for (const [name, text] of Object.entries(files)) {
      const target = join(state, name);
      if (text !== undefined && targets.includes(target))
        await writeText(publication.draft(target), text);
    }
    await publication.commit();
    return records;
  } finally {
    await publication.close();
  }
}
