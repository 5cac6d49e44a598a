import type { Cell } from './engine.js';

/** How many rows a result shows. */
export const SAMPLE_SIZE = 5;

/** One row of evidence. Each cell is its exact text. */
export interface Sample {
  /** Counts data rows from 1. `null` where the sample is no row of the table. */
  readonly row: number | null;
  readonly values: Readonly<Record<string, Cell>>;
  /** In a comparison of tables: what the cells that changed were, or should have been. */
  readonly before?: Readonly<Record<string, Cell>>;
  readonly reason?: string;
}
