import { type Column, familyOf } from '../../table/column.js';
import type { Dialect } from '../../table/dialect.js';
import type { Scalar } from '../../table/engine.js';
import { asNumbers } from '../../table/number-sql.js';
import { type Relation, ROW, viewOf } from '../../table/relation.js';
import { type Sql, when } from '../../table/sql.js';
import { exactText, writtenText } from '../../table/text-sql.js';
import { inGroups } from '../../table/wide.js';

const COLUMNS_AT_ONCE = 1000;

/** Where a value lies on a line: a number itself, and a date in milliseconds since 1970. */
function placeOf(dialect: Dialect, column: Column): Sql {
  const family = familyOf(column);
  if (family === 'moment')
    return `${dialect.float(dialect.epochNanos(column.value, column))} / 1e6`;
  if (family !== 'number') return dialect.float('NULL');
  const { float } = asNumbers(dialect, column);
  return column.type === 'float' ? when(`NOT ${dialect.isNaN(float)}`, float) : float;
}

/**
 * Has `study` query a table with a row for each distinct value of each column: `col` (the column's
 * index), `cell`, `place` and `n`. With `asWritten`, cells are as written, and `first_row` and
 * `last_row` say where. Columns are turned into rows, so that a wide table costs few queries.
 */
export async function withValueCounts(
  relation: Relation,
  { asWritten = false },
  study: (ask: (query: (counts: Sql) => Sql) => Promise<Scalar[][]>) => Promise<void>,
): Promise<void> {
  const { engine } = relation;
  const { dialect } = engine;
  const textOf = asWritten ? writtenText : exactText;
  for (const group of inGroups([...relation.columns.entries()], COLUMNS_AT_ONCE)) {
    const each = (part: (column: Column, index: number) => Sql): Sql =>
      `unnest(ARRAY[${group.map(([index, column]) => part(column, index)).join(', ')}])`;
    const view = viewOf(
      relation,
      group.map(([, column]) => column),
      { numbered: asWritten },
    );
    const cells = `SELECT ${each((_, index) => String(index))} AS col, ${each((column) => textOf(dialect, column))} AS cell,
      ${each((column) => placeOf(dialect, column))} AS place${asWritten ? `, ${ROW}` : ''} FROM ${view} AS rp_t`;
    const rows = asWritten ? `, min(${ROW}) AS first_row, max(${ROW}) AS last_row` : '';
    const counts = await engine.store(
      `SELECT col, cell, min(place) AS place, count(*) AS n${rows} FROM (${cells}) AS rp_t GROUP BY col, cell`,
    );
    try {
      await study((query) => engine.query(query(counts.from)));
    } finally {
      await counts.drop();
    }
  }
}
