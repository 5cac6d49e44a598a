import { digestOf } from '../basics/digest.js';
import type { Workspace } from '../project/workspace.js';
import type { Relation } from '../table/relation.js';
import type { TableHandle } from '../table/table.js';

/** The same transform, on the same tables, with the same seed and clock, runs once in a run. */
export async function runOnce(
  workspace: Workspace,
  transform: unknown,
  inputs: readonly TableHandle[],
  run: () => Promise<Relation>,
): Promise<TableHandle> {
  const { session, seed, fixedTime, machine } = workspace;
  if (workspace.afresh) return session.fresh(await run());
  return session.once(
    digestOf([transform, inputs.map(({ identity }) => identity), seed, fixedTime, machine]),
    run,
  );
}
