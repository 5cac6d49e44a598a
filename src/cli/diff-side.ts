import { basename, join } from 'node:path';
import { shownPath } from '../basics/file-errors.js';
import { newScratchFolder } from '../basics/scratch.js';
import { UserError } from '../basics/user-error.js';
import { quoted } from '../basics/wording.js';
import type { Session } from '../project/session.js';
import { copyFromGit } from '../runs/git.js';
import type { Relation } from '../table/relation.js';
import { readSource } from './with-session.js';

/** One side of a diff: any source, or `git:REF:path`. */
export async function readSide(session: Session, source: string): Promise<Relation> {
  if (!source.startsWith('git:')) return (await readSource(session, source, true)).settled();
  const [, ref, path] = /^git:([^:]*):(.+)$/s.exec(source) ?? [];
  if (ref === undefined || path === undefined) {
    throw new UserError(
      `${quoted(source)} needs a revision and a path, as in git:HEAD:golden/payroll.csv`,
    );
  }
  const copy = join(newScratchFolder(), basename(path));
  if (!(await copyFromGit(ref, path, copy))) {
    throw new UserError(
      `There is no file ${quoted(path)} at ${quoted(ref)}. Check the path, and that it was committed.`,
    );
  }
  try {
    return await (await session.readFile(copy)).settled();
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    throw new UserError(error.message.replaceAll(shownPath(copy), source));
  } finally {
    session.inputs.delete(copy);
  }
}
