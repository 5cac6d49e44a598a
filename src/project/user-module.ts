import { register } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { requireFile, shownPath } from '../basics/file-errors.js';
import { suggestion } from '../basics/nearest.js';
import { processWide } from '../basics/process-wide.js';
import { messageOf, UserError } from '../basics/user-error.js';
import { quoted } from '../basics/wording.js';
import { builtFile } from './built-file.js';

type Exports = Record<string, unknown>;

/** Readies Node to import these files of a user's. */
export async function prepareImports(paths: readonly string[]): Promise<void> {
  const loaders = processWide<{ typescript?: Promise<void>; hooks?: true }>('loaders', () => ({}));
  const addHooks = (): void => {
    register(pathToFileURL(builtFile('src/project/module-hooks')));
    loaders.hooks = true;
  };
  if (paths.some((path) => /\.[cm]?tsx?$/.test(path))) {
    await (loaders.typescript ??= registerTypeScript().then(addHooks));
  } else if (paths.length > 0 && !loaders.hooks) addHooks();
}

async function registerTypeScript(): Promise<void> {
  const [esm, cjs] = await Promise.all([import('tsx/esm/api'), import('tsx/cjs/api')]);
  esm.register();
  cjs.register();
}

export async function importModule(path: string): Promise<Exports> {
  requireFile(path);
  await prepareImports([path]);
  try {
    const exports = (await import(pathToFileURL(path).href)) as Exports;
    // All that a CommonJS module exports is under `default`.
    const inner = exports.default;
    const isWrapped =
      typeof inner === 'object' &&
      inner !== null &&
      Object.getPrototypeOf(inner) === Object.prototype;
    const named = Object.entries(exports).filter(([name]) => name !== 'module.exports');
    return { ...Object.fromEntries(named), ...(isWrapped ? inner : {}) };
  } catch (error) {
    const cause = messageOf(error)
      .replace(/^Transform failed with \d+ errors?:\n/, '')
      .replace(/\nRequire stack:[^]*/, '');
    throw new UserError(
      `${shownPath(path)} could not be loaded${placeOf(error)}. Mend this first: ${cause}`,
    );
  }
}

export async function importExport(path: string, name: string): Promise<unknown> {
  const exports = await importModule(path);
  if (Object.hasOwn(exports, name)) return exports[name];
  const names = Object.keys(exports).filter((other) => other !== 'default');
  throw new UserError(
    `${shownPath(path)} does not export ${quoted(name)}. ${suggestion(name, names, 'exports')}`,
  );
}

/** ` (src/pay.ts:12)` for the innermost line of the user's own code in an error's stack, if any. */
export function placeOf(error: unknown): string {
  const own = builtFile('src/index').replace(/src[/\\]index\.js$/, '');
  const stack = error instanceof Error ? (error.stack ?? '') : '';
  for (const [, file = '', line = ''] of stack.matchAll(
    /^\s+at (?:.*? \(|async )?(.+?):(\d+):\d+\)?$/gm,
  )) {
    const path = file.startsWith('file:') ? fileURLToPath(file) : file;
    if (/^node:|node_modules|<anonymous>/.test(path) || path.startsWith(own)) continue;
    return ` (${shownPath(path)}:${line})`;
  }
  return '';
}
