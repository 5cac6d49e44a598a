import { type CellObject, utils, write } from '@e965/xlsx';
import { writeFile } from 'node:fs/promises';
import { UserError } from '../../basics/user-error.js';
import { quoted, thousands } from '../../basics/wording.js';
import { type Column, familyOf } from '../../table/column.js';
import { Decimal } from '../../table/decimal.js';
import { aggregate, toCell } from '../../table/engine.js';
import type { Selection } from '../../table/selection.js';
import { exactText } from '../../table/text-sql.js';

/** The most that a sheet holds. */
const MOST = { rows: 1_048_575, columns: 16_384, characters: 32_767, digits: 15 };
const DAY = 86_400_000;
const SERIAL_OF_1970 = 25_569;

/** No cell is a formula. A value that a spreadsheet's number or date would change is stored as text. */
export async function writeWorkbook(
  { engine, columns, source }: Selection,
  path: string,
  name: string,
): Promise<void> {
  const tooMany = (most: number, what: string): UserError =>
    new UserError(
      `${name} cannot hold more than ${thousands(most)} ${what}. Write a CSV or Parquet file instead.`,
    );
  if (columns.length > MOST.columns) throw tooMany(MOST.columns, 'columns');
  const { count } = await aggregate(
    engine,
    { count: 'count(*)' },
    `(SELECT 1 FROM ${source}) AS rp_t`,
  );
  if (Number(count) > MOST.rows) throw tooMany(MOST.rows, 'rows');

  const data: (CellObject | undefined)[][] = [columns.map((column) => textCell(column.name))];
  const select = columns.map((column) => exactText(engine.dialect, column)).join(', ');
  for await (const rows of columns.length > 0
    ? engine.stream(`SELECT ${select} FROM ${source}`)
    : []) {
    for (const row of rows) {
      data.push(
        columns.map((column, index) => {
          const text = toCell(row[index]);
          if (text === null) return undefined;
          if (text.length > MOST.characters)
            throw tooMany(MOST.characters, `characters in a cell of ${quoted(column.name)}`);
          return typedCell(column, text) ?? textCell(text);
        }),
      );
    }
  }
  const sheet = {
    '!data': data as CellObject[][],
    '!ref': utils.encode_range({
      s: { r: 0, c: 0 },
      e: { r: data.length - 1, c: Math.max(columns.length - 1, 0) },
    }),
    // A date in a narrow column shows as ####.
    '!cols': columns.map((column) => ({
      wch: Math.max(column.type === 'timestamp' ? 20 : 12, Math.min(column.name.length, 40)),
    })),
  };
  const book = { SheetNames: ['Sheet1'], Sheets: { Sheet1: sheet } };
  await writeFile(
    path,
    write(book, { type: 'buffer', bookType: 'xlsx', bookSST: true, compression: true }) as Buffer,
  );
}

/** The format reads `_x0041_` as "A", and `_x005F_` as an underscore. */
function textCell(text: string): CellObject {
  return { t: 's', v: text.replace(/_(?=x[0-9a-f]{4}_)/gi, '_x005F_') };
}

function typedCell(column: Column, text: string): CellObject | undefined {
  const family = familyOf(column);
  if (family === 'boolean') return { t: 'b', v: text === 'true' };
  if (family === 'number') {
    const number = Number(text);
    const isKept =
      Number.isFinite(number) &&
      (column.type === 'float' || new Decimal(text).c.length <= MOST.digits);
    return isKept ? { t: 'n', v: number } : undefined;
  }
  // A sheet has no zones, nothing finer than a millisecond, and a wrong calendar before March 1900.
  if (
    family !== 'moment' ||
    !/^\d{4}-[\d-]{5}(?:T[\d:]{8}(?:\.\d{1,3})?)?$/.test(text) ||
    text < '1900-03'
  )
    return undefined;
  const isDate = column.type === 'date';
  const serial = Date.parse(isDate ? text : `${text}Z`) / DAY + SERIAL_OF_1970;
  return { t: 'n', v: serial, z: isDate ? 'yyyy-mm-dd' : 'yyyy-mm-dd hh:mm:ss' };
}
