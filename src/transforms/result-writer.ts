import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { columnsFrom, type SpelledColumn } from '../table/columns-from-rows.js';
import { survivesFloat } from '../table/decimal.js';
import { FINITE_NUMBER, whole } from '../table/spellings.js';
import type { ChunkDone, ColumnNews } from './function-protocol.js';

const ROWS_AT_ONCE = 2048;
const IS_FINITE = whole(FINITE_NUMBER);
const IS_CLOCK = /^(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{1,6})?$/;

/** Two cells of one shape say the same about their column's type. */
function shapeOf(cell: string, { kinds }: SpelledColumn): string | number {
  if (kinds.size === 1 && kinds.has('instant'))
    return `${cell.length} ${cell.slice(0, 3)} ${cell.endsWith('T00:00:00Z') ? 'day' : ''}`;
  const first = cell.charCodeAt(0);
  if (first < 45 || first > 57)
    return kinds.has('float') || kinds.has('boolean') ? cell.slice(0, 4) : 0;
  if (!kinds.has('text') || IS_FINITE.test(cell)) {
    if (/e/i.test(cell)) return 'exponent';
    const isLossy =
      !kinds.has('text') && !kinds.has('exact')
        ? false
        : cell.length > 15 && IS_FINITE.test(cell) && !survivesFloat(cell);
    return (
      (cell.length * 1024 + cell.indexOf('.') + 1) * 4 + (first === 45 ? 2 : 0) + (isLossy ? 1 : 0)
    );
  }
  return IS_CLOCK.test(cell) ? 'clock' : 0;
}

const quote = (cell: string): string =>
  cell === '' || /[",\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;

/** Appends a function's rows to files that the engine can read. A new column starts a new file. */
export class ResultWriter {
  readonly #shapes = new Map<string, Set<string | number>>();

  constructor(
    private readonly folder: string,
    known: readonly string[],
  ) {
    for (const name of known) this.#shapes.set(name, new Set());
  }

  write(rows: readonly unknown[]): Pick<ChunkDone, 'columns' | 'written'> {
    if (rows.length === 0) return { columns: [] };
    // Every column must be known before the first line is written.
    for (const row of rows) {
      if (typeof row !== 'object' || row === null || Array.isArray(row)) continue;
      for (const name in row)
        if (!this.#shapes.has(name) && Object.hasOwn(row, name)) this.#shapes.set(name, new Set());
    }
    const names = [...this.#shapes.keys()];
    const written = {
      path: join(this.folder, `result-${names.length}.csv`),
      width: names.length,
      longestLine: 0,
      bytes: 0,
    };
    const news: ColumnNews[] = names.map((name) => ({ name, kinds: [], witnesses: [] }));
    for (let start = 0; start < rows.length; start += ROWS_AT_ONCE) {
      const some = rows.slice(start, start + ROWS_AT_ONCE);
      const columns = new Map(columnsFrom(some, start).map((column) => [column.name, column]));
      const lines = new Array<string>(some.length).fill('');
      for (const name of names) {
        const column = columns.get(name);
        if (column) news.push(this.#newsOf(column));
        const needsQuotes =
          column?.kinds.has('text') || column?.kinds.has('nested') || column?.kinds.has('binary');
        for (let row = 0; row < lines.length; row++) {
          const cell = column?.cells[row] ?? null;
          lines[row] =
            `${lines[row] ?? ''},${cell === null ? '' : needsQuotes ? quote(cell) : cell}`;
        }
      }
      const bytes = Buffer.from(`${lines.join('\n')}\n`);
      appendFileSync(written.path, bytes);
      written.bytes += bytes.length;
      written.longestLine = lines.reduce(
        (most, line) => Math.max(most, line.length),
        written.longestLine,
      );
    }
    return {
      columns: news.filter(({ witnesses }, index) => index < names.length || witnesses.length > 0),
      written,
    };
  }

  #newsOf(column: SpelledColumn): ColumnNews {
    const seen = this.#shapes.get(column.name) ?? new Set();
    const kinds = [...column.kinds];
    const witnesses: string[] = [];
    let hasNewKind = kinds.some((kind) => !seen.has(kind));
    for (const kind of kinds) seen.add(kind);
    for (const cell of column.cells) {
      if (cell === null) continue;
      const shape = shapeOf(cell, column);
      if (seen.has(shape) && !hasNewKind) continue;
      seen.add(shape);
      hasNewKind = false;
      witnesses.push(cell);
    }
    return { name: column.name, kinds, witnesses };
  }
}
