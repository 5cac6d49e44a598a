import { isReadableAs } from '../table/column-pair.js';
import { type Column, type Family, familyOf } from '../table/column.js';
import { aggregate } from '../table/engine.js';
import { countWhere, type Sql } from '../table/sql.js';
import type { Scope } from './scope.js';

/**
 * The family to order a column in. A column that is text for its stray words leans to what at least
 * half of its values are, since as text 10 would come before 9.
 */
export async function leaningOf(
  { engine, dialect }: Scope,
  column: Column,
  from: Sql,
): Promise<Family> {
  if (column.type !== 'text') return familyOf(column);
  const count = (family: Family): Sql => countWhere(isReadableAs(dialect, column, family));
  const counts = await aggregate(
    engine,
    { text: `count(${column.value})`, number: count('number'), moment: count('moment') },
    `${from} AS rp_t`,
  );
  return (
    (['number', 'moment'] as const).find(
      (family) => 2 * Number(counts[family]) >= Number(counts.text),
    ) ?? 'text'
  );
}
