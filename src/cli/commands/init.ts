import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { globSync } from 'tinyglobby';
import { fileError } from '../../basics/file-errors.js';
import { codeOf } from '../../basics/user-error.js';
import { ownFolder } from '../../project/built-file.js';
import { print } from '../terminal.js';

export function run(): Promise<number> {
  const template = join(ownFolder(), 'templates', 'project');
  for (const name of globSync('**', { cwd: template }).sort()) {
    // npm leaves some dot files out of a package, so templates spell the dot as _.
    const path = name.replace(/(^|\/)_/g, '$1.');
    print([
      `${create(resolve(path), readFileSync(join(template, name))) ? 'wrote' : 'kept '} ${path}`,
    ]);
  }
  print(['', 'Next: npx rowproof test']);
  return Promise.resolve(0);
}

/** False where the file is there already. */
function create(path: string, content: Buffer): boolean {
  try {
    mkdirSync(dirname(path), { recursive: true });
  } catch (error) {
    throw fileError(error, 'write', path);
  }
  try {
    writeFileSync(path, content, { flag: 'wx' });
    return true;
  } catch (error) {
    if (codeOf(error) === 'EEXIST') return false;
    throw fileError(error, 'write', path);
  }
}
