import { jsonFloat, jsonInstant, jsonRow } from '../engines/duckdb/exchange.js';
import { copyLines } from '../engines/duckdb/files.js';
import { asInstant } from '../table/moment-sql.js';
import { transferredValues } from '../table/read-columns.js';
import type { Selection } from '../table/selection.js';
import { exactText } from '../table/text-sql.js';
import type { RowFile } from './function-protocol.js';

export async function writeRowFile(selection: Selection, path: string): Promise<RowFile> {
  const { engine, columns, source } = selection;
  const { dialect } = engine;
  const transferred = await transferredValues(selection);
  const values = columns.map((column, index) => {
    if (column.type === 'float') return jsonFloat(column.value, exactText(dialect, column));
    return column.type === 'timestamp'
      ? jsonInstant(asInstant(dialect, column))
      : (transferred[index]?.value ?? '');
  });
  const [[rowCount] = []] = await engine.query(
    copyLines(`SELECT ${jsonRow(values)} FROM ${source}`, path, false),
  );
  return {
    path,
    columns: columns.map(({ name, type }, index) => ({
      name,
      type,
      isLong: transferred[index]?.isLong ?? false,
    })),
    rowCount: Number(rowCount),
  };
}
