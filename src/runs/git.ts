import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

export interface GitState {
  readonly sha: string;
  /** Some tracked or new file differs from that commit. */
  readonly dirty: boolean;
}

/** `null` outside git, or before the first commit. */
export async function gitState(cwd: string): Promise<GitState | null> {
  try {
    const args = ['--no-optional-locks', 'status', '--porcelain=v2', '--branch'];
    const { stdout } = await promisify(execFile)('git', args, { cwd, maxBuffer: 2 ** 28 });
    const sha = /^# branch\.oid ([0-9a-f]+)$/m.exec(stdout)?.[1];
    return sha === undefined ? null : { sha, dirty: /^[^#\n]/m.test(stdout) };
  } catch {
    return null;
  }
}
