import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, realpathSync, symlinkSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { promisify } from 'node:util';
import { codeOf, UserError } from '../basics/user-error.js';
import { quoted } from '../basics/wording.js';

/** The files of a revision, in a folder of their own. */
export interface Checkout {
  readonly commit: string;
  readonly top: string;
  /** The project's root in it. */
  readonly root: string;
}

/** Writes a revision into `folder`, by way of an index of its own, so that the repository stays as it is. */
export async function checkOut(root: string, ref: string, folder: string): Promise<Checkout> {
  const git = async (args: string[], fault: string): Promise<string> => {
    try {
      const env = { ...process.env, GIT_INDEX_FILE: join(folder, 'index') };
      return (await promisify(execFile)('git', args, { cwd: root, env })).stdout.replace(/\n$/, '');
    } catch (error) {
      throw new UserError(
        codeOf(error) === 'ENOENT'
          ? 'git is not installed, or is not on the PATH. Install it.'
          : fault,
      );
    }
  };
  const prefix = await git(
    ['rev-parse', '--show-prefix'],
    `The project is in no git repository, so there is no ${quoted(ref)} to compare with.`,
  );
  const commit = await git(
    ['rev-parse', '--verify', '--end-of-options', `${ref}^{commit}`],
    `git knows no revision ${quoted(ref)}. Name a branch, a tag or a commit, and in CI fetch it first.`,
  );
  const top = join(realpathSync(folder), 'tree');
  const old = resolve(top, prefix);
  const ownTop = resolve(realpathSync(root), relative(old, top));
  const fault = `git could not write the files of ${quoted(ref)}. Check the free space, and that the commit is fetched in full.`;
  await git(
    ['-c', 'core.sparseCheckout=false', '-c', 'core.splitIndex=false', 'read-tree', commit],
    fault,
  );
  await git(['-C', ownTop, 'checkout-index', '--all', `--prefix=${top}${sep}`], fault);
  mkdirSync(old, { recursive: true });
  // Both versions run on the packages that are installed now.
  for (let at = old; ; at = dirname(at)) {
    const [own, link] = [join(ownTop, relative(top, at), 'node_modules'), join(at, 'node_modules')];
    if (existsSync(own) && !existsSync(link)) symlinkSync(own, link, 'junction');
    if (at === top) return { commit, top, root: old };
  }
}
