import { existsSync, statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { globSync } from 'tinyglobby';
import { requireFile } from '../basics/file-errors.js';
import { readText } from '../basics/read-text.js';
import { readScenarios } from '../language/contract.js';
import type { Project } from '../project/project.js';

const IGNORED = { ignore: ['**/node_modules/**'], absolute: true };

/** The files that patterns name: a file itself, those of these endings in a folder, or a glob's. */
export function filesMatching(patterns: readonly string[], cwd: string, endings: string): string[] {
  const files = patterns.flatMap((pattern) => {
    const path = resolve(cwd, pattern);
    if (!existsSync(path)) return globSync(pattern, { cwd, ...IGNORED }).sort();
    return statSync(path).isDirectory()
      ? globSync(`**/*.${endings}`, { cwd: path, ...IGNORED }).sort()
      : [path];
  });
  return [...new Set(files.map((file) => resolve(file)))];
}

export interface FeatureFile {
  readonly path: string;
  /** Such as `:12`, to run only the scenario at that line. */
  readonly lines: string;
}

/** The features at these paths, or else the project's. Contracts that they use are left out. */
export async function findFeatures(
  { root, settings }: Project,
  paths: readonly string[],
): Promise<FeatureFile[]> {
  const find = (patterns: readonly string[], cwd: string): string[] =>
    filesMatching(patterns, cwd, 'feature');
  const found = paths.flatMap((given) => {
    const [, pattern = given, lines = ''] = /^(.*?)((?::\d+)+)$/.exec(given) ?? [];
    const files = find([pattern], process.cwd());
    if (files.length === 0 && !existsSync(pattern)) requireFile(resolve(pattern));
    return files.map((path) => ({ path, lines }));
  });
  const files =
    paths.length > 0
      ? found
      : find(settings.features ?? ['features'], root).map((path) => ({ path, lines: '' }));
  const contracts = files.flatMap(({ path }) =>
    [...readText(path).matchAll(/the contract ["'](.*?)["']/g)].map(([, name = '']) =>
      basename(name),
    ),
  );
  const kept: FeatureFile[] = [];
  for (const file of files) {
    const isContract =
      contracts.includes(basename(file.path)) &&
      (await readScenarios(file.path)).flat().every(({ isThen }) => isThen);
    if (!isContract) kept.push(file);
  }
  return kept;
}
