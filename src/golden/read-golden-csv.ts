import { createReadStream, statSync } from 'node:fs';
import { fileError, shownPath } from '../basics/file-errors.js';
import { codeOf, UserError } from '../basics/user-error.js';
import { counted, quoted } from '../basics/wording.js';
import { inParts } from '../diff/sides.js';
import { holdRows } from '../sources/hold-rows.js';
import { CsvTokenizer } from '../sources/csv/tokenizer.js';
import { type Column, contentsOf, isExact, MOST_DIGITS } from '../table/column.js';
import type { Cell, Engine } from '../table/engine.js';
import { type Relation, ROW, viewOf } from '../table/relation.js';
import { NUMBER, whole } from '../table/spellings.js';
import { when } from '../table/sql.js';
import { exactText } from '../table/text-sql.js';
import { CONFLICT_MARK, conflictError, REMEDY, type StoredColumn } from './description.js';
import { spelledColumn } from './spelled-column.js';

const UNESCAPED: Readonly<Record<string, string>> = { n: '\n', r: '\r', 0: '\0' };
const IS_MARK = new RegExp(CONFLICT_MARK);
const IS_FLOAT = whole(NUMBER);
const EXACT = /^-?(?:0|([1-9][0-9]*))(?:\.([0-9]+))?$/;

const damaged = (path: string, line: number, what: string): UserError =>
  new UserError(`${shownPath(path)} is damaged at line ${line}: ${what}. ${REMEDY}`);

const misfit = (column: Pick<Column, 'name' | 'type'>): string =>
  `${quoted(column.name)} should hold ${contentsOf(column)}, spelled as in the other lines`;

/** Nothing is guessed or skipped: an empty line is a row whose one value is missing. */
export async function readGoldenCsv(
  engine: Engine,
  path: string,
  stored: readonly StoredColumn[],
  zone: string,
): Promise<Relation> {
  const readers = stored.map((column) => ({ column, digits: 0, scale: 0 }));
  const read = (cell: Cell, index: number, line: number): Cell => {
    const reader = readers[index];
    if (cell === null || !reader || reader.column.spelled) return cell;
    const { column } = reader;
    if (column.escaped) return cell.replace(/\\(.)/g, (_, next: string) => UNESCAPED[next] ?? next);
    let fits = column.type !== 'empty' && (column.type !== 'float' || IS_FLOAT.test(cell));
    if (isExact(column)) {
      const [number, digits = '', fraction = ''] = EXACT.exec(cell) ?? [];
      reader.digits = Math.max(reader.digits, digits.length);
      reader.scale = Math.max(reader.scale, fraction.length);
      fits = number !== undefined && reader.digits + reader.scale <= MOST_DIGITS;
    }
    if (!fits) throw damaged(path, line, misfit(column));
    return cell;
  };

  let firstLine = 2;
  async function* batches(): AsyncGenerator<Cell[][]> {
    const tokenizer = new CsvTokenizer(',', shownPath(path));
    for await (const [piece, isLast] of piecesOf(path)) {
      yield tokenizer.push(piece, isLast).flatMap(({ line, cells }) => {
        if (line === 1 && isHeader(cells, stored)) {
          firstLine += cells.join().match(/\r\n?|\n/g)?.length ?? 0;
          return [];
        }
        if (IS_MARK.test(cells[0] ?? '')) throw conflictError(path, line);
        if (line === 1) throw damaged(path, line, 'these are not the columns of its description');
        if (cells.length !== stored.length)
          throw damaged(path, line, `it has ${counted(cells.length, 'cell')}, not ${stored.length}`);
        return [cells.map((cell, index) => read(cell, index, line))];
      });
    }
  }
  const { dialect } = engine;
  const relation: Relation = {
    engine,
    ...(await holdRows(engine, { width: stored.length, bytes: statSync(path).size }, batches())),
    rowNumber: dialect.rowNumber,
    columns: readers.map(({ column, digits, scale }, index) =>
      spelledColumn(dialect, index, column, zone, isExact(column) ? { digits: Math.max(digits, scale ? 0 : 1), scale } : {}),
    ),
    notes: [],
    shapeless: stored.length === 0,
  };
  const odd = await firstMisfit(relation);
  if (odd) throw damaged(path, firstLine + odd.row - 1, misfit(odd.column));
  return relation;
}

/** git may have converted the line ends within a name too. */
function isHeader(cells: readonly Cell[], stored: readonly StoredColumn[]): boolean {
  const plain = (names: readonly Cell[]): string =>
    JSON.stringify(names.map((name) => name?.replace(/\r+\n/g, '\n')));
  return plain(cells) === plain(stored.length === 0 ? [null] : stored.map(({ name }) => name));
}

/** The file's text, which must be UTF-8 and end with a whole line. */
async function* piecesOf(path: string): AsyncGenerator<[piece: string, isLast: boolean]> {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  let [line, last] = [1, ''];
  try {
    for await (const bytes of createReadStream(path)) {
      last = decoder.decode(bytes as Buffer, { stream: true });
      yield [last, false];
      line += last.split('\n').length - 1;
    }
    decoder.decode();
  } catch (error) {
    if (codeOf(error) !== 'ERR_ENCODING_INVALID_ENCODED_DATA') throw fileError(error, 'read', path);
    throw new UserError(`${shownPath(path)} is damaged: it is not UTF-8 text. ${REMEDY}`);
  }
  if (!last.endsWith('\n')) throw damaged(path, line, 'it ends in the middle of a line');
  yield ['', true];
}

/** The engine reads dates and the like leniently, so each must come back as it was spelled. */
async function firstMisfit(relation: Relation): Promise<{ column: Column; row: number } | undefined> {
  const { engine } = relation;
  const lenient = relation.columns.filter(({ type }) =>
    ['boolean', 'date', 'time', 'timestamp', 'binary', 'nested'].includes(type),
  );
  for (const part of inParts(lenient)) {
    const firsts = part.map((column) => {
      const isOdd = `${exactText(engine.dialect, column)} IS DISTINCT FROM ${column.field}`;
      return `min(${when(isOdd, ROW)})`;
    });
    const [rows = []] = await engine.query(
      `SELECT ${firsts.join(', ')} FROM ${viewOf(relation, part, { numbered: true })} AS rp_t`,
    );
    const index = rows.findIndex((row) => row !== null);
    const column = part[index];
    if (column) return { column, row: Number(rows[index]) };
  }
  return undefined;
}
