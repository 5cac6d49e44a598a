import { UserError } from '../basics/user-error.js';
import { meetsContract } from '../expectations/catalogue/anything.js';
import type { Setting, Statement } from '../expectations/definition.js';
import { matchesGolden } from '../golden/matches-golden.js';
import { cited } from './clause.js';
import { argumentsFor } from './rule.js';

/** A table that rowproof made up must never be offered for review, or accepted, as a golden. */
export async function requireNoGolden(
  statements: readonly Statement[],
  setting: Setting,
  seen = new Set<string>(),
): Promise<void> {
  for (const statement of statements) {
    if ('error' in statement) continue;
    if (argumentsFor(statement, matchesGolden))
      throw new UserError(
        `A golden is for one real table, and here rowproof makes up many. Move this to a scenario of its own: ${cited(statement)}`,
      );
    const included = argumentsFor(statement, meetsContract);
    const path = included && setting.workspace.path(included.file, statement.place?.file);
    if (path !== undefined && !seen.has(path))
      await requireNoGolden(await setting.readContract(path), setting, seen.add(path));
  }
}
