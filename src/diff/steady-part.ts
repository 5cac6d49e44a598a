import { UserError } from '../basics/user-error.js';
import { describeDiff } from './diff-result.js';
import { diff } from './diff.js';
import { pairColumns } from './schema.js';
import { countRows, type Sides } from './sides.js';
import { unevenColumns } from './uneven-columns.js';

export interface SteadyPart {
  readonly key: readonly string[];
  /** The columns that differ between the two runs. */
  readonly ignore: readonly string[];
}

/** How to compare two outputs of one program so that they are the same. It throws if there is no way. */
export async function steadyPart(sides: Sides): Promise<SteadyPart> {
  const { pairs } = pairColumns(sides, {});
  const rows = await countRows(sides);
  const uneven = rows.before === rows.after ? await unevenColumns(sides, pairs) : [];
  const ignored = new Set(uneven.map(({ name }) => name));
  for (;;) {
    const ignore = pairs.map(({ name }) => name).filter((name) => ignored.has(name));
    if (ignore.length === pairs.length) throw unsteady('Every column differs.');
    const { result } = await diff(sides, { ignore });
    if (result.status === 'same') return { key: result.key, ignore };
    // The same values may also be dealt to other rows each time.
    const changed = Object.keys(result.cells);
    if (changed.length === 0 || rows.before !== rows.after) throw unsteady(describeDiff(result));
    for (const name of changed) ignored.add(name);
  }
}

function unsteady(how: string): UserError {
  return new UserError(
    `Two runs gave different tables, so there is nothing to pin.\n${how}\nMake the script repeatable: give it fixed inputs, and have it take its seed from ROWPROOF_SEED, with --seed.`,
  );
}
