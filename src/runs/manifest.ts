import { existsSync } from 'node:fs';
import { arch, availableParallelism, platform, totalmem } from 'node:os';
import { digestOf, digestOfFile } from '../basics/digest.js';
import { shownPath } from '../basics/file-errors.js';
import { ownVersion } from '../project/built-file.js';
import type { Project } from '../project/project.js';
import { variablesWithoutSecrets, withoutSecrets } from '../project/secrets.js';
import type { Session } from '../project/session.js';
import type { Settings } from '../project/settings.js';
import type { GitState } from './git.js';

/** What a run rested on. */
export interface Manifest {
  readonly formatVersion: 1;
  readonly runId: string;
  readonly startedAt: string;
  readonly command: readonly string[];
  readonly seed: number;
  readonly git: GitState | null;
  readonly configHash: string;
  readonly config: Settings;
  readonly inputs: readonly { readonly path: string; readonly sha256: string }[];
  readonly versions: Readonly<Record<string, string>>;
  readonly machine: {
    readonly platform: string;
    readonly arch: string;
    readonly cores: number;
    readonly memoryBytes: number;
  };
}

/** Settings that say where a run goes or how fast, and change no result. */
const NOT_HASHED = new Set(['reports-dir', 'threads', 'memory', 'seed']);

/** The settings without secrets, and with paths from the project's root. */
function frozenConfig(project: Project): Settings {
  const { settings, root } = project;
  const variables = settings.variables && {
    variables: variablesWithoutSecrets(settings.variables),
  };
  const portable = (_: string, value: unknown): unknown =>
    typeof value === 'string' && value.startsWith(root) ? shownPath(value, root) : value;
  return JSON.parse(JSON.stringify({ ...settings, ...variables }, portable)) as Settings;
}

export async function manifestOf(
  session: Session,
  run: Pick<Manifest, 'runId' | 'command' | 'git'>,
): Promise<Manifest> {
  const { project, engine, seed, now } = session;
  const config = withoutSecrets(project, frozenConfig(project));
  const files = [...session.inputs].filter((path) => existsSync(path)).sort();
  const inputs = [];
  for (const path of files)
    inputs.push({ path: shownPath(path, project.root), sha256: await digestOfFile(path) });
  const [[duckdb] = []] = await engine.query('SELECT version()');
  return withoutSecrets(project, {
    formatVersion: 1,
    ...run,
    startedAt: now.toISOString(),
    seed,
    configHash: digestOf(
      Object.fromEntries(Object.entries(config).filter(([key]) => !NOT_HASHED.has(key))),
    ),
    config,
    inputs,
    versions: {
      rowproof: ownVersion(),
      node: process.versions.node,
      duckdb: String(duckdb).replace(/^v/, ''),
    },
    machine: {
      platform: platform(),
      arch: arch(),
      cores: availableParallelism(),
      memoryBytes: totalmem(),
    },
  });
}
