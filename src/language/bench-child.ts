// The entry of the process in which a benchmark times a pipeline.
import { readFileSync, writeFileSync } from 'node:fs';
import { totalmem } from 'node:os';
import { messageOf } from '../basics/user-error.js';
import type { Order, Reply } from '../bench/measure.js';
import { timedRun, type TimedRun } from '../bench/timed-run.js';
import { UnsharedSession } from '../bench/unshared-session.js';
import { DuckDb } from '../engines/duckdb/engine.js';
import { BYTES_PER_MB } from '../hardware/quantities.js';
import { loadPipeline } from '../pipeline/load-pipeline.js';
import { engineBytesOn, runOptionsOf } from '../pipeline/run-settings.js';
import { opened } from '../pipeline/saved-table.js';
import { Workspace } from '../project/workspace.js';
import { readFile } from '../sources/read-file.js';
import type { ReadOptions } from '../sources/read-options.js';
import type { TableHandle } from '../table/table.js';
import { settingFor } from './check.js';

const [orderFile = '', replyFile = ''] = process.argv.slice(2);
const order = JSON.parse(readFileSync(orderFile, 'utf8')) as Order;
const { 'machine-memory': memoryMb, 'machine-cpu': cpuShare = 1 } = order.settings;
const engine = await DuckDb.open(
  memoryMb === undefined ? order.config : { memory: engineBytesOn(memoryMb), threads: 1 },
);
const copies = new Map(Object.entries(order.copies ?? {}));

class MeasuredSession extends UnsharedSession {
  override async readFile(path: string, given?: ReadOptions): Promise<TableHandle> {
    const copy = [...copies.values()].find((each) => each.path === path);
    return copy
      ? this.fresh(await readFile(engine, path, copy.options))
      : super.readFile(path, given);
  }
}

const session = new MeasuredSession(
  { root: order.root, settings: order.config, env: process.env },
  engine,
);
const workspace = new Workspace(session);
if (order.now !== undefined) workspace.fixedTime = new Date(order.now);

const isLimited = memoryMb !== undefined || cpuShare < 1;
const options = {
  // A limit on the CPU alone leaves all the memory.
  ...runOptionsOf({
    ...order.settings,
    'machine-memory': isLimited ? (memoryMb ?? totalmem() / BYTES_PER_MB) : undefined,
    'machine-cpu': isLimited ? cpuShare : undefined,
  }),
  given: new Map(
    Object.entries(order.given).map(([name, table]) => [
      name,
      session.fresh(opened(engine, table)),
    ]),
  ),
  isMetered: true,
};
const runs: TimedRun[] = [];
let error: string | undefined;
try {
  const loaded = await loadPipeline(workspace, order.file, order.set);
  const sources = loaded.sources.map((source) => ({
    ...source,
    from: copies.get(source.name)?.path ?? source.from,
  }));
  const pipeline = { ...loaded, sources };
  while (runs.length <= order.runs)
    runs.push(await timedRun(pipeline, settingFor(workspace), options));
} catch (thrown) {
  error = messageOf(thrown);
}
const reply: Reply = { runs: runs.slice(1), error, inputs: [...session.inputs] };
writeFileSync(replyFile, JSON.stringify(reply));
session.close();
process.exit();
