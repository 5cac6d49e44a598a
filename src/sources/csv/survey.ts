import { isUtf8 } from 'node:buffer';
import { statSync } from 'node:fs';
import { UserError } from '../../basics/user-error.js';
import { bytePieces } from '../bytes/decode.js';
import { bytesAt } from '../bytes/source-file.js';
import { isBlank } from '../grid/grid-row.js';
import { OddLines } from '../grid/odd-lines.js';
import { LAST_ROWS } from '../grid/suspicions.js';
import { type CsvRecord, CsvTokenizer } from './tokenizer.js';

// What the engine's scan passes over in silence, found from the bytes at a fraction of its cost.

export interface Glance {
  readonly isUtf8: boolean;
  /** Two line ends meet somewhere, perhaps inside a quoted cell. */
  readonly mayHaveEmptyLines: boolean;
}

export async function glanceAt(path: string, newline: string): Promise<Glance> {
  const twice = Buffer.from(newline.slice(-1) + newline);
  let [seam, mayHaveEmptyLines] = [Buffer.alloc(0), false];
  for await (const bytes of bytePieces(path)) {
    if (!isUtf8(bytes)) return { isUtf8: false, mayHaveEmptyLines };
    mayHaveEmptyLines ||=
      bytes.includes(twice) || Buffer.concat([seam, bytes.subarray(0, 2)]).includes(twice);
    seam = Buffer.from(bytes.subarray(-2));
  }
  return { isUtf8: true, mayHaveEmptyLines };
}

export interface Survey {
  readonly empty: OddLines;
  readonly isAllQuoted: boolean;
}

const [QUOTE, SPACE, CR, LF] = [34, 32, 13, 10];
/** Where in a line a byte stands. */
const [LINE_START, CELL_START, AFTER_SPACE, BARE, QUOTED, CLOSED] = [0, 1, 2, 3, 4, 5];

/** Follows the quotes through the whole file, and builds no cell. */
export async function survey(path: string, delimiter: string): Promise<Survey> {
  const separator = delimiter.charCodeAt(0);
  const empty = new OddLines();
  const state: { at: number; line: number; last: number; isAllQuoted: boolean } = {
    at: LINE_START,
    line: 1,
    last: 0,
    isAllQuoted: true,
  };
  const follow = (bytes: Buffer, start: number): void => {
    let { at, line, last, isAllQuoted } = state;
    for (let index = start; index < bytes.length; index++) {
      const byte = bytes[index] ?? 0;
      if (byte === LF || byte === CR) {
        if (byte === CR || last !== CR) {
          if (at === LINE_START) empty.add(line);
          else if (at === CELL_START) isAllQuoted = false;
          line++;
        }
        if (at !== QUOTED) at = LINE_START;
      } else if (at === QUOTED) {
        if (byte === QUOTE) at = CLOSED;
      } else if (byte === separator) {
        if (at !== CLOSED) isAllQuoted = false;
        at = CELL_START;
      } else if (at !== BARE) {
        if (byte === QUOTE) at = QUOTED;
        else if (byte === SPACE && at !== AFTER_SPACE) at = at === CLOSED ? at : AFTER_SPACE;
        else [at, isAllQuoted] = [BARE, false];
      }
      last = byte;
    }
    Object.assign(state, { at, line, last, isAllQuoted });
  };
  let isFirst = true;
  for await (const bytes of bytePieces(path)) {
    follow(bytes, isFirst && bytes.toString('hex', 0, 3) === 'efbbbf' ? 3 : 0);
    isFirst = false;
  }
  return { empty, isAllQuoted: state.isAllQuoted && state.at !== CELL_START };
}

const TAIL = 2 ** 16;

/** The file's last lines, as far as each makes a row by itself. */
export async function lastRecords(path: string, delimiter: string): Promise<CsvRecord[]> {
  const tail = await bytesAt(path, Math.max(statSync(path).size - TAIL, 0), TAIL);
  const lines = tail
    .toString()
    .trimEnd()
    .split(/[\r\n]+/)
    .slice(1)
    .slice(-LAST_ROWS);
  return lines.flatMap((line) => {
    try {
      return new CsvTokenizer(delimiter, path)
        .push(line, true)
        .filter((record) => !isBlank(record));
    } catch (error) {
      if (error instanceof UserError) return [];
      throw error;
    }
  });
}
