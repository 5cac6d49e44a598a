import { existsSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { shownPath } from '../basics/file-errors.js';
import type { Status } from '../basics/status.js';
import { UserError } from '../basics/user-error.js';
import type { Judged } from '../expectations/judge-block.js';
import { splitRows } from '../expectations/split-rows.js';
import { requireFormat, writeFile } from '../sources/write-file.js';

export interface SplitFiles {
  validRows?: string;
  failingRows?: string;
}

/** Whether a split is wanted. It refuses, before any work, files that could not be written safely. */
export function requireSplitFiles(
  { validRows, failingRows }: SplitFiles,
  inputs: Iterable<string>,
): boolean {
  const real = (path: string): string => (existsSync(path) ? realpathSync(path) : resolve(path));
  const taken = new Set([...inputs].map(real));
  const wanted = [validRows, failingRows].filter((path) => path !== undefined);
  for (const path of wanted) {
    requireFormat(path);
    if (taken.has(real(path)))
      throw new UserError(
        `Writing ${shownPath(resolve(path))} would replace a file that this check uses. Choose another name.`,
      );
    taken.add(real(path));
  }
  return wanted.length > 0;
}

export async function writeSplit(
  { validRows, failingRows }: SplitFiles,
  judged: Judged,
  status: Status,
): Promise<void> {
  if (status === 'error')
    throw new UserError(
      'No rows were written: while a check cannot run, no row is known to be valid.',
    );
  const { valid, failing } = splitRows(judged);
  if (failingRows !== undefined) await writeFile(failing, resolve(failingRows), 'person');
  if (validRows !== undefined) await writeFile(valid, resolve(validRows), 'program');
}
