import { UserError } from '../../basics/user-error.js';
import { quoted } from '../../basics/wording.js';
import { epochMicros, timestampAt } from '../../engines/duckdb/reshaping.js';
import { type Column, contentsOf, familyOf } from '../../table/column.js';
import type { Dialect } from '../../table/dialect.js';
import { findColumn } from '../../table/find-column.js';
import type { Relation } from '../../table/relation.js';
import { type Sql, when } from '../../table/sql.js';
import { revalued } from './building.js';

export const DAY = 86_400_000_000;

export function timeColumn(input: Relation, name: string): Column {
  const column = findColumn(input, name);
  if (familyOf(column) === 'moment') return column;
  if (column.type === 'empty')
    return { ...column, type: 'timestamp', value: `CAST(${column.value} AS TIMESTAMP)` };
  throw new UserError(
    `${quoted(column.name)} holds ${contentsOf(column)}, and dates or timestamps are needed. Cast it first.`,
  );
}

/** A row with no time has no place in a series. */
export function withoutTime(input: Relation, { time }: { time?: string }): Sql | undefined {
  if (time === undefined) return undefined;
  const { name, value } = timeColumn(input, time);
  return when(`${value} IS NULL`, input.engine.dialect.text(`${quoted(name)} is missing`));
}

/** The timestamp that a clock in `zone` shows. A date is the same date everywhere. */
export function clockOf(dialect: Dialect, column: Column, zone = column.zone): Sql {
  const own = `CAST(${column.value} AS TIMESTAMP)`;
  const from = column.zoned ? 'UTC' : column.zone;
  if (column.type === 'date' || from === zone) return own;
  return dialect.fromUtc(from === 'UTC' ? own : dialect.toUtc(own, from), zone);
}

/**
 * A column's times as microseconds that steps of `step` can be added to, and the way back. Whole
 * days go by the calendar of its zone, so that a change of the clocks does not shift them.
 */
export function timeLine(
  dialect: Dialect,
  column: Column,
  step: number,
): { micros: Sql; at: (micros: Sql) => Column } {
  const inDays = step % DAY === 0;
  if (column.type === 'date' && !inDays)
    throw new UserError(`${quoted(column.name)} holds dates, so a step must be whole days.`);
  const isShifted = inDays && column.zoned === true && column.zone !== 'UTC';
  const clock = isShifted ? clockOf(dialect, column) : `CAST(${column.value} AS TIMESTAMP)`;
  const at = (micros: Sql): Column => {
    const time = isShifted ? dialect.toUtc(timestampAt(micros), column.zone) : timestampAt(micros);
    const value = column.type === 'date' ? `CAST(${time} AS DATE)` : time;
    return { ...revalued(column, value), nanos: undefined };
  };
  return { micros: epochMicros(clock), at };
}

/** The start of each time's bucket, on its zone's clock. Weeks start on Monday. */
export function bucketOf(dialect: Dialect, column: Column, size: number): Column {
  const { micros, at } = timeLine(dialect, column, size);
  const sinceMonday = `(${epochMicros(clockOf(dialect, column))} + ${3 * DAY})`;
  return at(`${micros} - (${sinceMonday} % ${size} + ${size}) % ${size}`);
}
