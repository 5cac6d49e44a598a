import { UserError } from '../../basics/user-error.js';
import { counted, thousands } from '../../basics/wording.js';
import type { Cell } from '../../table/engine.js';
import { isBlank } from './records.js';
import type { CsvRecord } from './tokenizer.js';

/** How many lines of one kind there were, and the first few. */
class Lines {
  count = 0;
  readonly #first: number[] = [];

  add(line: number): void {
    if (this.count++ < 5) this.#first.push(line);
  }

  toString(): string {
    const more = this.count > 5 ? ` and ${thousands(this.count - 5)} more` : '';
    return `${this.count === 1 ? 'line' : 'lines'} ${this.#first.join(', ')}${more}`;
  }
}

/** Turns the records under a header into rows of its width, and keeps account of the odd ones. */
export class CsvBody {
  /** Whether every cell so far, the header's too, was in quotes. */
  isAllQuoted: boolean;
  readonly #width: number;
  readonly #empty = new Lines();
  readonly #short = new Lines();
  /** In a file of one column, empty lines are missing values if another value follows. */
  #undecided: CsvRecord[] = [];

  constructor(
    header: CsvRecord,
    private readonly file: string,
  ) {
    this.#width = header.cells.length;
    this.isAllQuoted = header.quotedCells === this.#width;
    for (let line = 1; line < header.line; line++) this.#empty.add(line);
  }

  rowsOf(records: readonly CsvRecord[]): Cell[][] {
    const rows: Cell[][] = [];
    for (const record of records) {
      if (!isBlank(record)) {
        for (const { cells } of this.#undecided) rows.push(cells.slice(0, 1));
        this.#undecided = [];
        rows.push(this.#fit(record));
      } else if (this.#width === 1) this.#undecided.push(record);
      else this.#empty.add(record.line);
    }
    return rows;
  }

  /** Call after the last record. */
  finish(): string[] {
    for (const { line } of this.#undecided.splice(0)) this.#empty.add(line);
    const [empty, short] = [this.#empty, this.#short];
    return [
      empty.count > 0 && `Skipped ${counted(empty.count, 'empty line')}: ${String(empty)}.`,
      short.count > 0 &&
        `Filled ${counted(short.count, 'short row')} with missing values: ${String(short)}.`,
    ].filter((note) => note !== false);
  }

  #fit({ cells, line, quotedCells }: CsvRecord): Cell[] {
    const width = this.#width;
    if (quotedCells < cells.length) this.isAllQuoted = false;
    if (cells.length < width) this.#short.add(line);
    if (cells.length <= width) return cells;
    if (cells.slice(width).every((cell) => cell === null)) return cells.slice(0, width);
    throw new UserError(
      `${this.file}, line ${line}, has ${counted(cells.length, 'cell')}, but the header has ${thousands(width)}. ` +
        'Put quotes around a cell that holds the separator, or name the right one with --delimiter.',
    );
  }
}
