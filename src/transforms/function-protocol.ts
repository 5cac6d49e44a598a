import type { CellFile } from '../engines/duckdb/exchange.js';
import type { ColumnType } from '../table/column.js';
import type { ValueKind } from '../table/columns-from-rows.js';

/** A table in a file, a JSON array on each line. */
export interface RowFile {
  readonly path: string;
  readonly columns: readonly {
    readonly name: string;
    readonly type: ColumnType;
    readonly isLong: boolean;
  }[];
  readonly rowCount: number;
}

/** Readies the process for calls to one function. */
export interface Opening {
  readonly kind: 'open';
  readonly file: string;
  readonly name: string;
  readonly tables: readonly RowFile[];
  /** Where results are written, and the columns that an earlier process has put there. */
  readonly folder: string;
  readonly known: readonly string[];
  /** Passed after the tables, where there are any. */
  readonly options?: unknown;
  /** How often a row that throws alone is tried again before it is set aside. */
  readonly rowRetries: number;
  readonly seed: number;
  /** Milliseconds since 1970, where the clock is fixed. */
  readonly now?: number;
}

/** Calls the function on some rows of the first table, and all of the others. */
export interface ChunkCall {
  readonly kind: 'chunk';
  readonly start: number;
  readonly rows: number;
  /** Where the function throws, find the rows that make it, and go on without them. */
  readonly isolateFaults: boolean;
}

/** A row that made a function throw. `row` counts the first table's rows from 1. */
export interface RowFault {
  readonly row: number;
  readonly type: string;
  readonly message: string;
  readonly stack: string;
  readonly retries: number;
}

/** What a chunk added to the knowledge of a column. */
export interface ColumnNews {
  readonly name: string;
  readonly kinds: readonly ValueKind[];
  /** Cells unlike any before, which between them decide its type. */
  readonly witnesses: readonly string[];
}

export interface ChunkDone {
  readonly kind: 'done';
  readonly columns: readonly ColumnNews[];
  /** Absent where the function returned no rows. */
  readonly written?: CellFile & { readonly bytes: number };
  readonly rowsOut: number;
  readonly inputBytes: number;
  readonly faults: readonly RowFault[];
  /** In bytes. */
  readonly memory: { readonly before: number; readonly after: number; readonly peak: number };
  /** Files of the user's that have been loaded since the last reply. */
  readonly loaded: readonly string[];
}

export type FunctionRequest = Opening | ChunkCall;

export type FunctionReply =
  | { readonly kind: 'opened' }
  | ChunkDone
  | { readonly kind: 'threw'; readonly said: string; readonly place: string }
  | { readonly kind: 'unusable'; readonly message: string };
