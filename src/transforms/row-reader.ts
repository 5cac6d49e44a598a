import { closeSync, openSync, readSync } from 'node:fs';
import { StringDecoder } from 'node:string_decoder';
import type { Scalar } from '../table/engine.js';
import { rowMaker } from '../table/rows-from-columns.js';
import type { RowFile } from './function-protocol.js';

const LINES_AT_ONCE = 512;

/** Reads a row file from start to end, holding no more than is asked for. */
export class RowReader {
  readonly #file: number;
  readonly #buffer = Buffer.allocUnsafe(2 ** 16);
  readonly #decoder = new StringDecoder();
  readonly #makeRow;
  #lines: string[] = [];
  #next = 0;
  #unfinished = '';
  #position = 0;

  constructor({ path, columns }: RowFile) {
    this.#file = openSync(path, 'r');
    this.#makeRow = rowMaker(columns);
  }

  /** The lines of some rows. `start` may not go back. */
  take(start: number, count: number): string[] {
    while (this.#position < start) this.#line();
    return Array.from({ length: count }, () => this.#line());
  }

  /** New objects each time, so that a function may do with them as it likes. */
  rowsOf(lines: readonly string[]): Record<string, unknown>[] {
    const rows: Record<string, unknown>[] = [];
    for (let start = 0; start < lines.length; start += LINES_AT_ONCE) {
      for (const values of JSON.parse(
        `[${lines.slice(start, start + LINES_AT_ONCE).join()}]`,
      ) as Scalar[][])
        rows.push(this.#makeRow(values));
    }
    return rows;
  }

  close(): void {
    closeSync(this.#file);
  }

  #line(): string {
    while (this.#next === this.#lines.length) {
      const size = readSync(this.#file, this.#buffer);
      if (size === 0)
        throw new Error('A temporary file of rows was cut short. Check that the disk is not full.');
      this.#lines = this.#decoder.write(this.#buffer.subarray(0, size)).split('\n');
      this.#lines[0] = this.#unfinished + (this.#lines[0] ?? '');
      this.#unfinished = this.#lines.pop() ?? '';
      this.#next = 0;
    }
    this.#position++;
    return this.#lines[this.#next++] ?? '';
  }
}
