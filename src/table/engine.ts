import { UserError } from '../basics/user-error.js';
import type { Dialect } from './dialect.js';
import type { Sql } from './sql.js';

/** A cell as text; `null` is missing. */
export type Cell = string | null;

/** What a query may return. Exact numbers and times leave the engine as text. */
export type Scalar = string | number | bigint | boolean | null;

export type Batches<Row> = AsyncIterable<readonly Row[]> | Iterable<readonly Row[]>;

/** A table that an engine keeps until it is dropped or the engine closes. */
export interface Stored {
  readonly from: Sql;
  /** Counts its rows from 1, in the order that they were stored in. */
  readonly rowNumber: Sql;
  drop(): Promise<void>;
}

/** Runs SQL where the data is. */
export interface Engine {
  readonly dialect: Dialect;
  query(sql: Sql): Promise<Scalar[][]>;
  /** The same rows as `query`, in flat memory. */
  stream(sql: Sql): AsyncIterable<Scalar[][]>;
  /** The names and engine types of a query's columns. Reads no rows. */
  describe(sql: Sql): Promise<{ name: string; type: string }[]>;
  /** Keeps a query's rows, in their order. The signal stops it. */
  store(sql: Sql, signal?: AbortSignal): Promise<Stored>;
  /** Takes rows of text into the fields `fieldAt(0)` onwards, and gives their table expression. */
  load(width: number, batches: Batches<readonly Cell[]>): Promise<Sql>;
  close(): void;
}

/** A query that the engine refused or could not finish, put in plain words. */
export class EngineError extends UserError {
  constructor(
    message: string,
    /** `unreadable`: the fault is in a file's form, so another way of reading it may do. */
    readonly kind: 'unreadable' | 'query',
  ) {
    super(message);
  }
}

/** The one row of an aggregate query, under the names that its aggregates were given. */
export async function aggregate<Name extends string>(
  engine: Engine,
  aggregates: Readonly<Record<Name, Sql>>,
  from: Sql,
): Promise<Record<Name, Scalar>> {
  const [row = []] = await engine.query(
    `SELECT ${Object.values(aggregates).join(', ')} FROM ${from}`,
  );
  return named(aggregates, row);
}

export function named<Name extends string>(
  aggregates: Readonly<Record<Name, Sql>>,
  row: readonly Scalar[],
): Record<Name, Scalar> {
  const entries = Object.keys(aggregates).map((name, index) => [name, row[index] ?? null]);
  return Object.fromEntries(entries) as Record<Name, Scalar>;
}

export function toCell(scalar: Scalar | undefined): Cell {
  return scalar === null || scalar === undefined ? null : String(scalar);
}
