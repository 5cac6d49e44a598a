import { UserError } from '../../basics/user-error.js';
import type { Cell } from '../../table/engine.js';

export interface CsvRecord {
  /** The line on which it starts, from 1. */
  readonly line: number;
  /** A bare empty cell is `null`; a quoted one is empty text. */
  readonly cells: Cell[];
  readonly quotedCells: number;
}

const [QUOTE, SPACE, CR, LF] = [34, 32, 13, 10];

/**
 * Splits text into records as it arrives. It is written here because typing needs to know which
 * cells were quoted, and because it must split exactly as the engine's own reader does.
 */
export class CsvTokenizer {
  /** The line ends seen outside quotes. */
  readonly newlines = new Set<string>();
  readonly #delimiter: number;
  #pending = '';
  /** Looking again at a long unfinished record for every piece would take quadratic time. */
  #retryAt = 0;
  #line = 1;

  constructor(
    delimiter: string,
    private readonly file: string,
  ) {
    this.#delimiter = delimiter.charCodeAt(0);
  }

  /** The records that this piece completes. */
  push(piece: string, isLast = false): CsvRecord[] {
    const text = (this.#pending += piece);
    if (!isLast && text.length < this.#retryAt) return [];
    const records: CsvRecord[] = [];
    let start = 0;
    while (start < text.length) {
      const end = this.#record(text, start, isLast, records);
      if (end === undefined) break;
      start = end;
    }
    this.#pending = text.slice(start);
    this.#retryAt = 2 * this.#pending.length;
    return records;
  }

  /** Where the record that begins at `start` ends, or nothing if more text is needed to tell. */
  #record(text: string, start: number, isLast: boolean, records: CsvRecord[]): number | undefined {
    const cells: Cell[] = [];
    let [at, quotedCells, innerLines] = [start, 0, 0];
    for (;;) {
      const isSpaced = text.charCodeAt(at) === SPACE && this.#delimiter !== SPACE;
      const open = isSpaced ? at + 1 : at;
      if (text.charCodeAt(open) === QUOTE) {
        const close = closingQuote(text, open);
        if (close < 0 && !isLast) return undefined;
        if (close < 0) throw this.#fault(innerLines, 'opens a quote that is never closed');
        const inner = text.slice(open + 1, close);
        at = close + 1;
        while (text.charCodeAt(at) === SPACE && this.#delimiter !== SPACE) at++;
        if (this.#cellEnd(text, at) > at)
          throw this.#fault(innerLines, 'has a quoted cell that goes on after its closing quote');
        innerLines += inner.match(/\r\n?|\n/g)?.length ?? 0;
        cells.push(inner.replaceAll('""', '"'));
        quotedCells++;
      } else {
        const end = this.#cellEnd(text, at);
        cells.push(end === at ? null : text.slice(at, end));
        at = end;
      }
      if (text.charCodeAt(at) !== this.#delimiter) break;
      at++;
    }
    if (!isLast && at + (text.charCodeAt(at) === CR ? 1 : 0) >= text.length) return undefined;
    const newline = text.startsWith('\r\n', at) ? '\r\n' : text.charAt(at);
    if (newline !== '') this.newlines.add(newline);
    records.push({ line: this.#line, cells, quotedCells });
    this.#line += innerLines + 1;
    return at + newline.length;
  }

  #cellEnd(text: string, from: number): number {
    let at = from;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === this.#delimiter || code === LF || code === CR) break;
    }
    return at;
  }

  #fault(innerLines: number, what: string): UserError {
    return new UserError(
      `${this.file}, line ${this.#line + innerLines}, ${what}. Close the quote, and double any quote mark inside the cell.`,
    );
  }
}

function closingQuote(text: string, open: number): number {
  let at = text.indexOf('"', open + 1);
  while (at >= 0 && text.charCodeAt(at + 1) === QUOTE) at = text.indexOf('"', at + 2);
  return at;
}
