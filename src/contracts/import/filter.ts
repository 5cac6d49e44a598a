import type { Condition } from '../../sentences/comparison-slots.js';
import { MISSING, type Value } from '../../table/comparison.js';
import { all, any, type Sql } from '../../table/sql.js';
import { isAmong, isWithin, type Limit, sqlName } from './values.js';

/** The rows that a rule applies to. It has `conditions` where a sentence's `where` can say it. */
export interface Filter {
  readonly sql: Sql;
  readonly conditions?: readonly Condition[];
}

export const EVERY_ROW: Filter = { sql: 'TRUE', conditions: [] };

export function whereAll(filters: readonly Filter[]): Filter {
  const sql = all(filters.map((filter) => filter.sql).filter((each) => each !== 'TRUE'));
  return filters.every(({ conditions }) => conditions)
    ? { sql, conditions: filters.flatMap(({ conditions = [] }) => conditions) }
    : { sql };
}

export function whereAny(filters: readonly Filter[]): Filter {
  const [only, second] = filters;
  return only && !second ? only : { sql: any(filters.map(({ sql }) => sql)) };
}

export function whereMissing(column: string): Filter {
  const comparison = { is: 'equal', value: MISSING } as const;
  return { sql: `${sqlName(column)} IS NULL`, conditions: [{ column, comparison }] };
}

/** The rows with a value, and not one of these. */
export function wherePresent(column: string, but: readonly Value[] = []): Filter {
  const isPresent = `${sqlName(column)} IS NOT NULL`;
  const [value = MISSING, second] = but;
  const comparison = second
    ? { is: 'none of' as const, values: but }
    : { is: 'not' as const, value };
  return {
    sql: but.length > 0 ? all([isPresent, `NOT ${isAmong(sqlName(column), but)}`]) : isPresent,
    conditions: [{ column, comparison }],
  };
}

export function whereAmong(column: string, values: readonly Value[]): Filter {
  const [value, second] = values;
  const sql = isAmong(sqlName(column), values);
  if (!value) return { sql };
  const comparison = second ? { is: 'one of' as const, values } : { is: 'equal' as const, value };
  return { sql, conditions: [{ column, comparison }] };
}

export function whereWithin(column: string, limits: readonly Limit[]): Filter {
  return {
    sql: isWithin(sqlName(column), limits),
    conditions: limits.map((comparison) => ({ column, comparison })),
  };
}

/** The checked table, as a query's `FROM` names it. */
export function rowsOf({ sql }: Filter): Sql {
  return sql === 'TRUE' ? 'it' : `(SELECT * FROM it WHERE ${sql}) AS it`;
}
