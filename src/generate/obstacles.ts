import { messageOf, UserError } from '../basics/user-error.js';
import type { Statement } from '../expectations/definition.js';
import { cited, type Clause } from './clause.js';

/** The error for sentences that stand in the way of a table. */
export function cannotGenerate(
  fault: string,
  reasons: readonly Statement[],
  remedy: string,
): UserError {
  const lines = [...new Set(reasons.map(cited))].map((line) => `  ${line}`);
  return new UserError([`${fault}:`, ...lines, remedy].join('\n'));
}

export const RELAX = 'Correct or relax the contract.';

/** Looks at a table that a sentence names. */
export async function fromOther<Found>(clause: Clause, look: () => Promise<Found>): Promise<Found> {
  try {
    return await look();
  } catch (error) {
    throw cannotGenerate(
      'A table that the contract names must be given or generated first',
      [clause],
      messageOf(error),
    );
  }
}
