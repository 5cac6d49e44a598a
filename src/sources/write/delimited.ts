import { writeFile } from 'node:fs/promises';
import { copyToCsv } from '../../engines/duckdb/files.js';
import { type Column, familyOf } from '../../table/column.js';
import type { Dialect } from '../../table/dialect.js';
import { aggregate } from '../../table/engine.js';
import type { Selection } from '../../table/selection.js';
import { NUMBER } from '../../table/spellings.js';
import { countWhere, type Sql } from '../../table/sql.js';
import { exactText, writtenText } from '../../table/text-sql.js';

/**
 * Who a text file is for. A `person` gets each cell as its source wrote it, but that no cell can run
 * as a formula. A `program` gets text as it is, and numbers and dates in plain spelling with all the
 * digits that their source gave them. An `archive` has each value in its one exact spelling.
 */
export type Audience = 'program' | 'person' | 'archive';

/** Some spreadsheets skip spaces before a formula, and take full-width signs for one too. */
const FORMULA_START = '^(?:[\\t\\r]|[ \\n]*[=+\\-@＝＋－＠])';

export async function writeDelimited(
  selection: Selection,
  path: string,
  delimiter: string,
  audience: Audience,
): Promise<void> {
  const { engine, columns, source } = selection;
  const lone = audience === 'archive' ? undefined : await markingOfLoneColumn(selection);
  const quotesAll = lone === 'quote all';
  const header = columns.map(({ name }) => headerCell(name, audience, quotesAll)).join(delimiter);
  const select = columns.map((column) => textCell(engine.dialect, column, audience)).join(', ');
  const query = `SELECT ${lone ? `coalesce(${select}, '')` : select} FROM ${source}`;
  const [[rows] = []] =
    columns.length === 0
      ? []
      : await engine.query(copyToCsv(query, header, path, delimiter, quotesAll));
  // With no rows, the engine would leave an empty line under the header.
  if (!rows) await writeFile(path, `${header}\n`);
}

/**
 * Readers skip an empty line, so the missing values of a table's only column are written `""`. In
 * text that means missing only where every cell is quoted, and no cell is empty text.
 */
async function markingOfLoneColumn({
  engine,
  columns,
  source,
}: Selection): Promise<'quote missing' | 'quote all' | undefined> {
  const [column, other] = columns;
  if (!column || other) return undefined;
  const text = exactText(engine.dialect, column);
  const { missing, empty, rows } = await aggregate(
    engine,
    { missing: countWhere('rp_text IS NULL'), empty: countWhere("rp_text = ''"), rows: 'count(*)' },
    `(SELECT ${text} AS rp_text FROM ${source}) AS rp_t`,
  );
  if (Number(missing) === 0 || Number(empty) > 0) return undefined;
  const isTyped = ['number', 'moment', 'time', 'boolean'].includes(familyOf(column));
  return isTyped && missing !== rows ? 'quote missing' : 'quote all';
}

function headerCell(name: string, audience: Audience, isQuoted: boolean): string {
  const safe = audience === 'person' && new RegExp(FORMULA_START).test(name) ? `'${name}` : name;
  return isQuoted || /[",;|\t\r\n]|^[ \ufeff]| $|^$/.test(safe)
    ? `"${safe.replaceAll('"', '""')}"`
    : safe;
}

function textCell(dialect: Dialect, column: Column, audience: Audience): Sql {
  if (audience === 'archive') return exactText(dialect, column);
  const text = writtenText(dialect, column);
  const isText = column.type === 'text' || column.type === 'binary';
  if (audience === 'program')
    return isText || column.written === undefined ? text : plainText(column, text);
  if (!isText) return text;
  const isFormula = `${dialect.matches(text, FORMULA_START)} AND NOT ${dialect.fits(`trim(${text})`, NUMBER)}`;
  return `CASE WHEN ${isFormula} THEN '''' || ${text} ELSE ${text} END`;
}

function plainText({ respelled }: Column, written: Sql): Sql {
  const respell = respelled?.number ?? respelled?.moment;
  const trimmed = `trim(${written}, ' ')`;
  return typeof respell === 'function' ? respell(trimmed) : trimmed;
}
