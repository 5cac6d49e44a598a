import { existsSync, statSync } from 'node:fs';
import { basename, dirname, relative, sep } from 'node:path';
import { requireFile, shownPath } from '../basics/file-errors.js';
import { UserError } from '../basics/user-error.js';
import { counted, listed, quoted } from '../basics/wording.js';
import { EXTENSIONS, formatToRead } from './formats.js';

/** The path that stands for standard input. */
export const STANDARD_INPUT = '-';

/** What a source's path leads to. */
export type Located =
  | { readonly kind: 'file' | 'stream' | 'clock'; readonly files: readonly string[] }
  | {
      readonly kind: 'many';
      /** In the order that their rows come in. */
      readonly files: readonly string[];
      /** The folder under which `name=value` folders are partitions. */
      readonly base: string;
      readonly notes: readonly string[];
    };

const inOrder = new Intl.Collator('en', { numeric: true }).compare;
/** Such as `_SUCCESS`, and the lock file of an open workbook. */
const isBookkeeping = (part: string): boolean => /^(?:[._]|~\$)/.test(part) && !part.includes('=');

/** A file that exists is never taken for a glob. */
export async function locate(path: string): Promise<Located> {
  if (path === STANDARD_INPUT) return { kind: 'stream', files: [] };
  if (existsSync(path)) {
    const stats = statSync(path);
    if (stats.isDirectory()) return inFolder(path);
    return stats.isFile() ? { kind: 'file', files: [path] } : { kind: 'stream', files: [] };
  }
  if (basename(path).startsWith('clock:')) return { kind: 'clock', files: [] };
  let base = dirname(path);
  while (!existsSync(base) && dirname(base) !== base) base = dirname(base);
  const pattern = relative(base, path).replaceAll(sep, '/');
  if (!/[*?[{]/.test(pattern)) requireFile(path);
  const found = await matching(pattern.replace(/[()!]/g, '\\$&'), base);
  const files = found.filter((file) => !/^(?:_SUCCESS$|~\$)/.test(basename(file)));
  if (files.length > 0) return { kind: 'many', files, base, notes: [] };
  throw new UserError(`No file matches ${quoted(shownPath(path))}. Check the pattern.`);
}

async function matching(pattern: string, cwd: string): Promise<string[]> {
  const { glob } = await import('tinyglobby');
  return (await glob(pattern, { cwd, absolute: true, expandDirectories: false })).sort(inOrder);
}

async function inFolder(base: string): Promise<Located> {
  const found = (await matching('**/*', base)).filter(
    (file) => !relative(base, file).split(sep).some(isBookkeeping),
  );
  const files = found.filter((file) => formatToRead(file));
  if (files.length === 0) {
    throw new UserError(
      `The folder ${quoted(shownPath(base))} has no file that ends in ${EXTENSIONS.join(', ')}. Name a file, or a pattern such as ${shownPath(base)}/*.txt`,
    );
  }
  const others = found.filter((file) => !formatToRead(file)).map((file) => shownPath(file, base));
  const note = `Skipped ${counted(others.length, 'file')} of no known format: ${listed(others, 5)}.`;
  return { kind: 'many', files, base, notes: others.length > 0 ? [note] : [] };
}
