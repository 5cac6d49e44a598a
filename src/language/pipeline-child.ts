// The entry of the process that runs a scenario's pipeline under a machine's limits.
import { readFileSync, writeFileSync } from 'node:fs';
import { messageOf } from '../basics/user-error.js';
import { DuckDb } from '../engines/duckdb/engine.js';
import { loadPipeline } from '../pipeline/load-pipeline.js';
import { engineBytesOn } from '../pipeline/run-settings.js';
import { opened } from '../pipeline/saved-table.js';
import { Session } from '../project/session.js';
import { Workspace } from '../project/workspace.js';
import { OverLimit, TransformFailure } from '../transforms/failure.js';
import { settingFor } from './check.js';
import { type Answer, type Job, tryHere } from './pipeline-trial.js';

const [jobFile = '', answerFile = ''] = process.argv.slice(2);
const job = JSON.parse(readFileSync(jobFile, 'utf8')) as Job;
const engine = await DuckDb.open({ memory: engineBytesOn(job.machine?.memoryMb ?? 0), threads: 1 });
const session = new Session(
  { root: job.root, settings: { ...job.config, seed: job.seed }, env: process.env },
  engine,
);
const workspace = new Workspace(session);
if (job.now !== undefined) workspace.fixedTime = new Date(job.now);
const given = new Map(
  Object.entries(job.given).map(([name, table]) => [name, session.fresh(opened(engine, table))]),
);

let answer: Omit<Answer, 'inputs'>;
try {
  const pipeline = await loadPipeline(workspace, job.file, job.set);
  answer = {
    ran: await tryHere(pipeline, settingFor(workspace), job, {
      given,
      folder: job.folder,
      isMetered: true,
    }),
  };
} catch (error) {
  const message = messageOf(error);
  const said = error instanceof TransformFailure ? error.said : undefined;
  answer = {
    fault: {
      message,
      said,
      isOverLimit: error instanceof OverLimit || message.includes('not enough memory'),
    },
  };
}
writeFileSync(answerFile, JSON.stringify({ ...answer, inputs: [...session.inputs] }));
session.close();
process.exit();
