import { jsonInstant, jsonRow } from '../engines/duckdb/exchange.js';
import { copyLines } from '../engines/duckdb/files.js';
import { type Column, isExact } from '../table/column.js';
import type { Dialect } from '../table/dialect.js';
import { asInstant } from '../table/moment-sql.js';
import { longColumns } from '../table/read-columns.js';
import type { Selection } from '../table/selection.js';
import type { Sql } from '../table/sql.js';
import { exactText } from '../table/text-sql.js';
import type { RowFile } from './function-protocol.js';

export async function writeRowFile(selection: Selection, path: string): Promise<RowFile> {
  const { engine, columns, source } = selection;
  const { dialect } = engine;
  const long = await longColumns(selection);
  const values = columns.map((column) => jsonOf(dialect, column, long.has(column)));
  const [[rowCount] = []] = await engine.query(
    copyLines(`SELECT ${jsonRow(values)} FROM ${source}`, path, false),
  );
  return {
    path,
    columns: columns.map((column) => ({
      name: column.name,
      type: column.type,
      isLong: long.has(column),
    })),
    rowCount: Number(rowCount),
  };
}

function jsonOf(dialect: Dialect, column: Column, isLong: boolean): Sql {
  const { type, value, digits } = column;
  const spelled = dialect.spell(value, column);
  const asText = dialect.spell(exactText(dialect, column), { type: 'nested' });
  if (type === 'timestamp') return jsonInstant(column, asInstant(dialect, column));
  // JSON has no NaN or infinity, and no number that begins with its point.
  if (type === 'float')
    return `CASE WHEN ${dialect.isFinite(value)} THEN ${spelled} ELSE ${asText} END`;
  if (isExact(column) && !isLong) return digits === 0 ? exactText(dialect, column) : spelled;
  return type === 'boolean' ? spelled : asText;
}
