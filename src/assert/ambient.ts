import { processWide } from '../basics/process-wide.js';
import { loadProject } from '../project/project.js';
import { Session } from '../project/session.js';
import { Workspace } from '../project/workspace.js';

/** What the functions of the library take from whatever is running them. */
interface Ambient {
  session?: Promise<Session>;
  /** The scenario under way, for an assert object in a user's step. */
  scenario?: Workspace;
  /** From a test runner: the test file under way, and whether to accept changed goldens. */
  test?: () => { file?: string; update: boolean };
}

export const ambient = processWide<Ambient>('ambient', () => ({}));

/** The session of the run under way, or else one for the project around the working folder. */
export function ambientSession(): Promise<Session> {
  return (ambient.session ??= loadProject({ cwd: process.cwd(), env: process.env }).then(
    (project) => Session.open(project),
  ));
}

/** A workspace with the tables, clock and seed of the scenario under way, if there is one. */
export async function newWorkspace(): Promise<Workspace> {
  const { scenario } = ambient;
  const test = ambient.test?.();
  const workspace = new Workspace(
    scenario?.session ?? (await ambientSession()),
    scenario?.file ?? test?.file,
  );
  workspace.update ||= scenario?.update ?? test?.update ?? false;
  workspace.fixedTime = scenario?.now ?? workspace.fixedTime ?? new Date();
  workspace.lastWhen = scenario?.lastWhen;
  if (scenario) workspace.seed = scenario.seed;
  for (const [name, table] of scenario?.tables ?? []) workspace.tables.set(name, table);
  return workspace;
}
