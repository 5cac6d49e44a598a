import { shownPath } from '../../basics/file-errors.js';
import { UserError } from '../../basics/user-error.js';
import { listed } from '../../basics/wording.js';
import { copyToParquet } from '../../engines/duckdb/files.js';
import type { Column } from '../../table/column.js';
import type { Dialect } from '../../table/dialect.js';
import type { Selection } from '../../table/selection.js';
import type { Sql } from '../../table/sql.js';
import { exactText } from '../../table/text-sql.js';

export async function writeParquet(
  { engine, columns, source }: Selection,
  path: string,
): Promise<void> {
  const { dialect } = engine;
  const select = columns.map(
    (column) => `${parquetValue(dialect, column)} AS ${dialect.name(column.name)}`,
  );
  await engine.query(copyToParquet(`SELECT ${select.join(', ') || '*'} FROM ${source}`, path));
}

function parquetValue(dialect: Dialect, column: Column): Sql {
  const { type, digits = 0, value } = column;
  // The engine would write its widest integers as floats.
  if (type === 'integer' && digits > 19) return `CAST(${value} AS DECIMAL(38, 0))`;
  return column.native ?? (type === 'empty' ? exactText(dialect, column) : value);
}

export function requireDistinctNames(columns: readonly Column[], path: string): void {
  const seen = new Map<string, string>();
  for (const { name } of columns) {
    const other = seen.get(name.toLowerCase());
    if (other !== undefined) {
      throw new UserError(
        `${shownPath(path)} cannot hold both ${listed([other, name])}. Rename one, or write a CSV file.`,
      );
    }
    seen.set(name.toLowerCase(), name);
  }
}
