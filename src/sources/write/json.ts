import { copyLines } from '../../engines/duckdb/files.js';
import type { Column } from '../../table/column.js';
import type { Dialect } from '../../table/dialect.js';
import type { Selection } from '../../table/selection.js';
import type { Sql } from '../../table/sql.js';
import { exactText } from '../../table/text-sql.js';

/** Each row is put together as text, since the engine's JSON writer rounds long numbers to floats. */
export async function writeJson(
  { engine, columns, source }: Selection,
  path: string,
  asArray: boolean,
): Promise<void> {
  const { dialect } = engine;
  const members = columns.flatMap((column, index) => [
    dialect.text(`${index > 0 ? ',' : ''}${JSON.stringify(column.name)}:`),
    `coalesce(${jsonValue(dialect, column)}, 'null')`,
  ]);
  await engine.query(
    copyLines(
      `SELECT concat(${["'{'", ...members, "'}'"].join(', ')}) FROM ${source}`,
      path,
      asArray,
    ),
  );
}

function jsonValue(dialect: Dialect, column: Column): Sql {
  const text = exactText(dialect, column);
  const inQuotes = dialect.spell(text, { type: 'nested' });
  if (column.type === 'float')
    return `CASE WHEN ${dialect.isFinite(column.value)} THEN ${text} ELSE ${inQuotes} END`;
  return ['boolean', 'nested', 'integer', 'decimal'].includes(column.type) ? text : inQuotes;
}
