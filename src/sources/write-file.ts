import { writeFile as writeBytes } from 'node:fs/promises';
import { writeAtomically } from '../basics/atomic-write.js';
import { shownPath } from '../basics/file-errors.js';
import { UserError } from '../basics/user-error.js';
import { listed } from '../basics/wording.js';
import { copyLines, copyToCsv, copyToParquet } from '../engines/duckdb/files.js';
import type { Column } from '../table/column.js';
import type { Dialect } from '../table/dialect.js';
import type { Selection } from '../table/selection.js';
import { NUMBER } from '../table/spellings.js';
import type { Sql } from '../table/sql.js';
import { exactText, writtenText } from '../table/text-sql.js';
import { EXTENSIONS, type Format, formatOf } from './formats.js';

/**
 * Who a text file is for. A `program` gets each cell as its source wrote it. So does a `person`,
 * but that no cell can run as a formula. An `archive` has each value in its one exact spelling.
 */
export type Audience = 'program' | 'person' | 'archive';

const FORMULA_START = '^[=+\\-@\\t\\r]';

export function requireFormat(path: string): Format {
  const format = formatOf(path);
  if (format) return format;
  throw new UserError(
    `Cannot tell the format of ${shownPath(path)}. End its name in one of ${EXTENSIONS.join(', ')}.`,
  );
}

/** Writes atomically, in the format that the path ends in. */
export async function writeFile(
  selection: Selection,
  path: string,
  audience: Audience,
): Promise<void> {
  const format = requireFormat(path);
  if (format === 'parquet') requireDistinctNames(selection.columns, path);
  await writeAtomically(path, (draft) => {
    if (format === 'parquet') return writeParquet(selection, draft);
    if (format === 'json' || format === 'jsonl')
      return writeJson(selection, draft, format === 'json');
    return writeDelimited(selection, draft, format === 'csv' ? ',' : '\t', audience);
  });
}

async function writeParquet({ engine, columns, source }: Selection, path: string): Promise<void> {
  const { dialect } = engine;
  const select = columns.map(
    (column) => `${parquetValue(dialect, column)} AS ${dialect.name(column.name)}`,
  );
  await engine.query(copyToParquet(`SELECT ${select.join(', ') || '*'} FROM ${source}`, path));
}

/** Each row is put together as text, since the engine's JSON writer rounds long numbers to floats. */
async function writeJson(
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

async function writeDelimited(
  { engine, columns, source }: Selection,
  path: string,
  delimiter: string,
  audience: Audience,
): Promise<void> {
  const header = columns.map(({ name }) => headerCell(name, audience)).join(delimiter);
  const select = columns.map((column) => textCell(engine.dialect, column, audience)).join(', ');
  const [[rows] = []] =
    columns.length === 0
      ? []
      : await engine.query(copyToCsv(`SELECT ${select} FROM ${source}`, header, path, delimiter));
  // With no rows, the engine would leave an empty line under the header.
  if (!rows) await writeBytes(path, `${header}\n`);
}

function headerCell(name: string, audience: Audience): string {
  const safe = audience === 'person' && new RegExp(FORMULA_START).test(name) ? `'${name}` : name;
  return /[",;|\t\r\n]|^[ \ufeff]| $|^$/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

function textCell(dialect: Dialect, column: Column, audience: Audience): Sql {
  if (audience === 'archive') return exactText(dialect, column);
  const text = writtenText(dialect, column);
  if (audience === 'program' || (column.type !== 'text' && column.type !== 'binary')) return text;
  const isFormula = `${dialect.matches(text, FORMULA_START)} AND NOT ${dialect.fits(text, NUMBER)}`;
  return `CASE WHEN ${isFormula} THEN '''' || ${text} ELSE ${text} END`;
}

function parquetValue(dialect: Dialect, column: Column): Sql {
  const { type, digits = 0, value } = column;
  // The engine would write its widest integers as floats.
  if (type === 'integer' && digits > 19) return `CAST(${value} AS DECIMAL(38, 0))`;
  return column.native ?? (type === 'empty' ? exactText(dialect, column) : value);
}

function jsonValue(dialect: Dialect, column: Column): Sql {
  const text = exactText(dialect, column);
  const inQuotes = dialect.spell(text, { type: 'nested' });
  if (column.type === 'float')
    return `CASE WHEN ${dialect.isFinite(column.value)} THEN ${text} ELSE ${inQuotes} END`;
  return ['boolean', 'nested', 'integer', 'decimal'].includes(column.type) ? text : inQuotes;
}

function requireDistinctNames(columns: readonly Column[], path: string): void {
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
