import type { Command } from 'commander';
import { createReadStream } from 'node:fs';
import { copyFile } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { writeAtomically } from '../../basics/atomic-write.js';
import { shownPath } from '../../basics/file-errors.js';
import { newScratchFolder } from '../../basics/scratch.js';
import { UserError } from '../../basics/user-error.js';
import { counted } from '../../basics/wording.js';
import { rowCountFor } from '../../generate/fixture.js';
import { recipeOf } from '../../generate/recipe.js';
import { writeFixture } from '../../generate/write-fixture.js';
import { settingFor } from '../../language/check.js';
import { Workspace } from '../../project/workspace.js';
import { count } from '../../sentences/slot.js';
import { requireFormat } from '../../sources/write-file.js';
import { projectFor } from '../command.js';
import { namedSources } from '../named-sources.js';
import { flushed, print, tell } from '../terminal.js';
import { readSource, withSession } from '../with-session.js';

interface Flags {
  rows?: string;
  out?: string;
  table?: string[];
}

export async function run(command: Command): Promise<number> {
  const { rows, out, table } = command.opts<Flags>();
  const [contract = ''] = command.args;
  if (rows !== undefined && !new RegExp(`^${count.pattern}$`).test(rows))
    throw new UserError('--rows takes a whole number, such as --rows 1000');
  if (out !== undefined) requireFormat(out);
  return withSession(await projectFor(command), {}, async (session) => {
    const workspace = new Workspace(session);
    const setting = settingFor(workspace);
    for (const [name, other] of namedSources(table))
      workspace.put(name, await readSource(session, other));
    if (out !== undefined && session.inputs.has(resolve(out)))
      throw new UserError(
        `Writing ${shownPath(resolve(out))} would replace a table that it refers to. Choose another name.`,
      );
    const recipe = await recipeOf('it', await setting.readContract(resolve(contract)), setting);
    const rowCount = rowCountFor(recipe, rows === undefined ? undefined : count.read(rows));
    const draft = join(newScratchFolder(), basename(out ?? 'table.csv'));
    await writeFixture(recipe, rowCount, draft, setting);
    if (out === undefined) {
      for await (const text of createReadStream(draft, 'utf8')) {
        print(String(text));
        await flushed();
      }
    } else await writeAtomically(resolve(out), (path) => copyFile(draft, path));
    const made = `${counted(rowCount, 'row')} of ${counted(recipe.fields.length, 'column')}`;
    tell('note', `${made}${out === undefined ? '' : ` in ${out}`}, from --seed ${workspace.seed}`);
    return 0;
  });
}
