import { existsSync, readdirSync } from 'node:fs';
import { mkdir, open, rename, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { toJson, writeText } from '../basics/atomic-write.js';
import { digestOf, digestOfFile } from '../basics/digest.js';
import { fileError, shownPath } from '../basics/file-errors.js';
import { codeOf, UserError } from '../basics/user-error.js';
import { type Description, readDescription, REMEDY } from './description.js';
import type { Golden, GoldenFiles } from './golden-files.js';

// A golden is two files, and only one can be replaced at a time. So both are first written to a
// draft folder, the description under the hash of the data. Moving the data into place is the one
// step that changes the golden: from then on the draft's description, whose name now fits, counts.

type Format = Description['data'];

const DRAFT_DESCRIPTION = /^([0-9a-f]{64})\.(csv|parquet)\.json$/;

/** The description that a write which was cut short did not move into place. */
async function unmoved(files: GoldenFiles): Promise<{ path: string; format: Format } | undefined> {
  for (const name of existsSync(files.draft) ? readdirSync(files.draft) : []) {
    const [, hash, ending] = DRAFT_DESCRIPTION.exec(name) ?? [];
    const format = ending === 'csv' ? 'csv' : 'parquet';
    if (hash && existsSync(files[format]) && (await digestOfFile(files[format])) === hash)
      return { path: join(files.draft, name), format };
  }
  return undefined;
}

/** Nothing, where there is no golden or its data is gone. It writes nothing. */
export async function descriptionOf(files: GoldenFiles): Promise<Description | undefined> {
  const path = (await unmoved(files))?.path ?? files.description;
  if (existsSync(path)) {
    const description = readDescription(path);
    return existsSync(files[description.data]) ? description : undefined;
  }
  const data = [files.csv, files.parquet].find((each) => existsSync(each));
  if (data === undefined) return undefined;
  throw new UserError(`${shownPath(data)} has no ${shownPath(path)} to describe it. ${REMEDY}`);
}

async function finish(files: GoldenFiles, moved?: { path: string; format: Format }): Promise<void> {
  if (moved) {
    await rm(files[moved.format === 'csv' ? 'parquet' : 'csv'], { force: true });
    await rename(moved.path, files.description);
  }
  await rm(files.draft, { recursive: true, force: true });
}

async function flush(path: string): Promise<void> {
  const file = await open(path, 'r+');
  await file.sync().finally(() => file.close());
}

/** Replaces a golden, or leaves the old one whole. `writeData` fills the path that it is given. */
export async function publish(
  files: GoldenFiles,
  description: Description,
  writeData: (path: string) => Promise<void>,
): Promise<void> {
  const format = description.data;
  const data = join(files.draft, `data.${format}`);
  try {
    await finish(files, await unmoved(files));
    await mkdir(files.draft, { recursive: true });
    await writeData(data);
    const sha256 = await digestOfFile(data);
    const path = join(files.draft, `${sha256}.${format}.json`);
    await writeText(path, toJson(format === 'csv' ? description : { ...description, sha256 }));
    await Promise.all([data, path].map(flush));
    await rename(data, files[format]);
    await finish(files, { path, format });
  } catch (error) {
    await unmoved(files)
      .then((moved) => finish(files, moved))
      .catch(() => undefined);
    if (!(error instanceof UserError)) throw fileError(error, 'write', files[format]);
    throw writeError(error, files[format]);
  }
}

/** The user knows the golden, and not its draft. */
function writeError({ message }: UserError, path: string): UserError {
  const cause = /No space left|quota exceeded/i.test(message)
    ? 'the disk is full. Free some space'
    : message.replace(/^Could not write (?:file )?(["']).*?\1: /, '').replace(/\.$/, '');
  return new UserError(`Could not write "${shownPath(path)}": ${cause}.`);
}

/** The data goes first, since a description without it counts as no golden. */
export async function removeFiles(files: GoldenFiles): Promise<void> {
  try {
    for (const path of [files.csv, files.parquet, files.description, files.draft])
      await rm(path, { force: true, recursive: path === files.draft });
  } catch (error) {
    throw fileError(error, 'write', files.description);
  }
}

/** A lock that nobody has renewed for this long was left by a process that was killed. */
const STALE_MS = 5000;

const ignore = (): void => undefined;

async function lockfiles(): Promise<typeof import('proper-lockfile')> {
  // The library would end the process on this signal, where a file that grows too large should be an error.
  if (process.platform !== 'win32') process.off('SIGXFSZ', ignore).on('SIGXFSZ', ignore);
  return import('proper-lockfile');
}

/** Lets one test or process at a time change a golden. The lock is kept outside the golden folder. */
export async function exclusively<Result>(
  { accepted }: Golden,
  work: () => Promise<Result>,
): Promise<Result> {
  const { lock } = await lockfiles();
  const path = join(tmpdir(), `rowproof-golden-${digestOf(accepted.description).slice(0, 32)}`);
  const options = { realpath: false, stale: STALE_MS, update: 1000, onCompromised: ignore };
  for (;;) {
    const release = await lock(path, options).catch((error: unknown) => {
      if (codeOf(error) !== 'ELOCKED') throw fileError(error, 'write', path);
    });
    if (release) return work().finally(() => release().catch(() => undefined));
    await setTimeout(25);
  }
}
