import type { FaultKind } from './faults.js';

export interface FaultResult {
  readonly kind: FaultKind;
  /** `null` for a fault of whole rows. */
  readonly column: string | null;
  readonly message: string;
  readonly caught: boolean;
  /** The sentences that failed or could not run. */
  readonly caughtBy: readonly string[];
  /** For a fault that was missed, a sentence that the table meets and that catches it. */
  readonly suggestion: string | null;
}

/** How well a contract guards a table. */
export interface MutationResult {
  readonly formatVersion: 1;
  /** The share of the faults that were caught. */
  readonly score: number;
  readonly seed: number;
  readonly rowCount: number;
  readonly faults: readonly FaultResult[];
  readonly notes: readonly string[];
}
