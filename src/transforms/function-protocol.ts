import type { SpelledColumn } from '../table/columns-from-rows.js';
import type { ColumnValues } from '../table/rows-from-columns.js';

/** What the process that runs users' functions is asked to do. */
export interface FunctionCall {
  readonly file: string;
  readonly name: string;
  /** For each table, its batches of columns. */
  readonly tables: readonly (readonly (readonly ColumnValues[])[])[];
  /** Call the function on this many rows of the first table at a time. */
  readonly chunkSize?: number;
  readonly seed: number;
  /** Milliseconds since 1970, where the clock is fixed. */
  readonly now?: number;
}

export type FunctionReply =
  | { readonly kind: 'table'; readonly columns: readonly SpelledColumn[] }
  | { readonly kind: 'threw'; readonly said: string; readonly place: string }
  | { readonly kind: 'unusable'; readonly message: string };
