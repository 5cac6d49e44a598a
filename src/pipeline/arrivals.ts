// Rows that come one by one: a table replayed in async mode, or a live source.
import { UserError } from '../basics/user-error.js';
import { counted, quoted } from '../basics/wording.js';
import { fieldAt } from '../table/column.js';
import { ROW } from '../table/relation.js';
import { selectAll } from '../table/selection.js';
import { numbered } from '../transforms/stock/building.js';
import { lazily } from '../transforms/stock/storing.js';
import { Arena, type Chunk } from './chunk-stage.js';
import { Flow, type Flowed } from './flow.js';
import { requireFewQuarantined } from './gate.js';
import { kindOf, type Pipeline, type Source, takesChunks } from './pipeline.js';
import { intervals, serve, simulate } from './queue.js';
import { type Run, within } from './run.js';
import { emptyTable, opened, rowsIn, save, type SavedTable } from './saved-table.js';
import { itemsOf, loadItems } from './source-rows.js';
import { callFunction } from './stage-work.js';
import { bytesPerRow, meterChunk, type Placed, sendInChunks } from './stream.js';
import { runWhole, sizeFor } from './whole-stage.js';

async function sendNow(
  run: Run,
  flow: Flow,
  load: (arena: Arena) => Promise<Chunk>,
  rows: number,
  inputBytes: number,
): Promise<void> {
  const measure = meterChunk(run, flow);
  const journey = await flow.send(load, rows === 0);
  const record = measure({ rows, retries: 0, inputBytes, stageSeconds: journey.stageSeconds });
  await journey.commit();
  if (rows > 0) run.chunks.push(record);
}

/** Replays a table through the queue and these stages. */
export async function replay(
  run: Run,
  stages: readonly Placed[],
  input: SavedTable,
): Promise<Flowed[]> {
  await rehearse(run, stages, input);
  const options = run.options.queue;
  const nextInterval = intervals(run.setting.workspace.seed, options.jitterMs);
  const [flow, total, relation] = [new Flow(run, stages), rowsIn(input), opened(run.engine, input)];
  if (options.clock === 'virtual') {
    const { record, dropped } = simulate(total, options, nextInterval);
    run.queue = record;
    const gone = await run.engine.load(1, [dropped.map((row) => [String(row)])]);
    const source = `${numbered(relation)} WHERE ${ROW} NOT IN (SELECT CAST(${fieldAt(0)} AS BIGINT) FROM ${gone} AS rp_t) ORDER BY ${ROW}`;
    await sendInChunks(
      run,
      flow,
      dropped.length > 0 ? await save({ ...selectAll(relation), source }, run.scratch) : input,
    );
    return flow.finish();
  }
  await warmUp(run, stages, options.workers);
  const holder = new Arena();
  const table = await holder.store(selectAll(relation));
  const send = (rows: readonly number[]): Promise<void> => {
    const source = `${numbered(table)} WHERE ${ROW} IN (${[0, ...rows].join(', ')}) ORDER BY ${ROW}`;
    const bytes = Math.round(rows.length * bytesPerRow(input));
    return sendNow(
      run,
      flow,
      (arena) => arena.store({ ...selectAll(table), source }),
      rows.length,
      bytes,
    );
  };
  function* numbers(): Generator<number> {
    for (let row = 1; row <= total; row++) yield row;
  }
  run.queue = await serve(numbers(), options, {
    nextInterval,
    most: sizeFor(run, 'batch', total),
    async work(rows) {
      await send(rows);
      run.options.onProgress?.(stages[0]?.node.name ?? 'queue', rows.at(-1) ?? 0, total);
    },
  });
  await send([]);
  await holder.clear();
  return flow.finish();
}

/** Starts the workers' processes and loads their functions, so that the first rows do not pay for that. */
async function warmUp(run: Run, stages: readonly Placed[], workers: number): Promise<void> {
  const none = lazily(emptyTable(run.engine, []));
  for (const { node } of stages) {
    const { work } = node;
    if (work.kind !== 'function' || run.options.machine) continue;
    const call = (): Promise<unknown> =>
      callFunction(run, node, work, none, { offset: 0, keep: (result) => Promise.resolve(result) });
    // A function that cannot run says so with the first rows.
    await Promise.allSettled(Array.from({ length: workers }, call));
  }
}

/** What must be fitted is, on the whole table, before any row arrives. */
async function rehearse(run: Run, stages: readonly Placed[], input: SavedTable): Promise<void> {
  const last = stages.findLastIndex(({ node }) => run.fits.lacks(node));
  let table = input;
  for (const { node } of stages.slice(0, last + 1))
    ({ table } = await within(node, () =>
      runWhole({ ...run, chunks: [] }, node, table, run.scratch),
    ));
}

/** A live source has no end to wait for, so every stage must take its rows as they come. */
export function requireLiveStages(run: Run, source: Source, { stages, sources }: Pipeline): void {
  const known = sources.filter(({ live }) => !live).map(({ name }) => name);
  for (const [index, stage] of stages.entries()) {
    const refusal = (why: string): UserError =>
      new UserError(
        `${stage.place}: the source ${quoted(source.name)} is live, and ${quoted(stage.name)} ${why}`,
      );
    const [first, ...others] = stage.inputs;
    if (
      first !== (stages[index - 1] ?? source).name ||
      others.some((name) => !known.includes(name))
    )
      throw refusal(
        'reads a table that is not whole. Read the stage before, and join only other sources.',
      );
    if (!takesChunks(stage)) {
      const remedy =
        stage.work.kind === 'function'
          ? 'If it treats each row alone, set row-by-row: true.'
          : `Move this ${kindOf(stage)} to a pipeline that reads the output.`;
      throw refusal(`needs all rows at once. ${remedy}`);
    }
    if (run.fits.lacks(stage))
      throw refusal(
        "must be fitted first. Run on a file with --input, then give that run's fit.json to --fit.",
      );
  }
}

/** Below this many rows, a share of them says little. */
const ROWS_FOR_A_SHARE = 100;

/** Takes a live source's rows through all stages as they come, until it ends. The first result is its own. */
export async function follow(
  run: Run,
  source: { node: Source; folder: string },
  stages: readonly Placed[],
): Promise<Flowed[]> {
  const { mode, onProgress } = run.options;
  const most = sizeFor(run, 'batch', Number.MAX_SAFE_INTEGER);
  const options =
    mode === 'async'
      ? run.options.queue
      : {
          ...run.options.queue,
          clock: 'real' as const,
          queueMax: most,
          workers: 1,
          whenFull: 'wait' as const,
        };
  if (options.clock === 'virtual')
    throw new UserError(
      `The source ${quoted(source.node.name)} is live, so it keeps real time. Use --clock real.`,
    );
  const flow = new Flow(run, [source, ...stages], { isLive: true });
  await warmUp(run, stages, options.workers);
  let seen = 0;
  const record = await serve(itemsOf(run, source.node), options, {
    most,
    async work(items) {
      const bytes = items.reduce<number>(
        (sum, item) => sum + (typeof item === 'string' ? item.length : 0),
        0,
      );
      const load = (arena: Arena): Promise<Chunk> =>
        within(source.node, () => loadItems(run, source.node, items, (rows) => arena.store(rows)));
      await sendNow(run, flow, load, items.length, bytes);
      onProgress?.(source.node.name, (seen += items.length));
      for (const { node, state, counts } of flow.stations) {
        if (state.seen < ROWS_FOR_A_SHARE) continue;
        await within(node, () => {
          requireFewQuarantined(run, counts.rejected + counts.broken, state.seen);
        });
      }
    },
  });
  if (mode === 'async') run.queue = record;
  await sendNow(run, flow, (arena) => arena.store(emptyTable(run.engine, [])), 0, 0);
  return flow.finish();
}

export const droppedNote = (dropped: number): string =>
  `The queue was full for ${counted(dropped, 'row')}, which the output lacks. To lose none, use --when-full wait.`;
