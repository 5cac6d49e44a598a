// SQL for the stock transforms and saved stages that engines do not share.
import { resolve } from 'node:path';
import type { Sql } from '../../table/sql.js';
import { text } from './dialect.js';

export const vectorOf = (values: readonly Sql[]): Sql => `[${values.join(', ')}]`;

/** An aggregate: the values as one vector. */
export const gathered = (value: Sql): Sql => `list(${value})`;

/** In a select list, a row for each whole number from 1 to `count`. */
export const upTo = (count: Sql): Sql => `unnest(generate_series(1, CAST(${count} AS BIGINT)))`;

export const epochMicros = (timestamp: Sql): Sql => `epoch_us(${timestamp})`;

export const timestampAt = (micros: Sql): Sql => `make_timestamp(CAST(${micros} AS BIGINT))`;

export const wholeQuotient = (dividend: Sql, divisor: Sql): Sql => `((${dividend}) // ${divisor})`;

/** An aggregate: the value, missing or not, of the first row in this order. */
export const firstIn = (value: Sql, order: Sql): Sql => `first(${value} ORDER BY ${order})`;

/** Parquet files of one shape, in their order. `ROW_IN_FILE` counts each one's rows from 0. */
export function partsScan(paths: readonly string[]): Sql {
  const literals = paths.map((path) => text(resolve(path).replace(/[*?[]/g, '[$&]')));
  return `read_parquet([${literals.join(', ')}], hive_partitioning = false)`;
}

export const ROW_IN_FILE: Sql = 'file_row_number';

/** Small row groups keep the memory of writing, and of reading a range of rows, small. */
export function copyToPart(query: Sql, path: string): Sql {
  return `COPY (${query}) TO ${text(resolve(path))} (FORMAT parquet, ROW_GROUP_SIZE 32768, USE_TMP_FILE false)`;
}

/** A field as Parquet can hold it: the engine would write its widest integers as floats. */
export function exactInParquet(field: Sql, engineType: string): Sql {
  return /^U?HUGEINT$/.test(engineType) ? `CAST(${field} AS DECIMAL(38, 0))` : field;
}

/** Whether a table expression is a table that the engine keeps, which can be dropped. */
export const isOwnTable = (from: Sql): boolean => /^rp_table\d+$/.test(from);
