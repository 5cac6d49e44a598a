import { kindOf, spell, type ValueKind } from '../table/columns-from-rows.js';
import { spellFloat, survivesFloat } from '../table/decimal.js';
import { EXACT_NANOS } from '../table/rows-from-columns.js';
import { FINITE_NUMBER, whole } from '../table/spellings.js';
import type { ColumnNews } from './function-protocol.js';

const IS_FINITE = whole(FINITE_NUMBER);
const IS_CLOCK = /^(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{1,6})?$/;
const NEEDS_QUOTES = /[",\r\n]/;
const MS_PER_DAY = 86_400_000;
const TWO_DIGITS = Array.from({ length: 60 }, (_, number) => String(number).padStart(2, '0'));

/** Two cells of one shape say the same about their column's type. */
function shapeOf(cell: string): string {
  if (!IS_FINITE.test(cell)) return IS_CLOCK.test(cell) ? 'clock' : 'other';
  return `${cell.length} ${cell.indexOf('.')} ${cell.charAt(0) === '-' ? 'negative' : ''} ${survivesFloat(cell) ? '' : 'long'}`;
}

/**
 * Spells one column's values as cells, and keeps the few that between them decide its type. It runs
 * for every cell of a result, so the common kinds have paths of their own.
 */
export class ColumnWriter {
  readonly #kinds = new Set<ValueKind>();
  readonly #shapes = new Set<string | number>();
  readonly #isInherited: boolean;
  readonly #witnesses: string[] = [];
  #lastShape: string | number = '';
  #day = NaN;
  #date = '';

  constructor(
    private readonly name: string,
    private readonly textMayBeTyped: boolean,
  ) {
    this.#isInherited = name in Object.prototype;
  }

  /** The cell with the separator before it; nothing for a value that a table cannot hold. */
  cellOf(row: Readonly<Record<string, unknown>>): string | undefined {
    const value = this.#isInherited && !Object.hasOwn(row, this.name) ? null : row[this.name];
    if (value === null || value === undefined) return ',';
    if (typeof value === 'number') return `,${this.#number(value)}`;
    if (value instanceof Date && !(EXACT_NANOS in value)) return this.#instant(value.getTime());
    const kind = kindOf(value);
    if (!kind) return undefined;
    const cell = typeof value === 'string' ? value : spell(value, kind);
    const isShaped = kind === 'exact' || (kind === 'text' && this.textMayBeTyped);
    this.#note(
      kind,
      isShaped
        ? `${kind} ${shapeOf(cell)}`
        : kind === 'instant'
          ? `fine ${cell.length} ${cell.slice(0, 3)}`
          : kind,
      cell,
    );
    return cell === '' || NEEDS_QUOTES.test(cell) ? `,"${cell.replaceAll('"', '""')}"` : `,${cell}`;
  }

  takeNews(): ColumnNews {
    return { name: this.name, kinds: [...this.#kinds], witnesses: this.#witnesses.splice(0) };
  }

  #number(value: number): string {
    const isWhole = Number.isSafeInteger(value);
    const cell = isWhole ? String(value) : spellFloat(value);
    // Beside a long bigint, floats are read as decimals, and then their digits count.
    const digits = isWhole
      ? cell.length
      : -(1024 * cell.length + cell.indexOf('.') + (Number.isFinite(value) ? 1 : 999));
    this.#note(isWhole ? 'exact' : 'float', digits, cell);
    return cell;
  }

  #instant(ms: number): string | undefined {
    if (Number.isNaN(ms)) return undefined;
    const day = Math.floor(ms / MS_PER_DAY);
    if (day !== this.#day)
      [this.#day, this.#date] = [day, new Date(ms).toISOString().slice(0, -13)];
    const sinceMidnight = ms - day * MS_PER_DAY;
    const [seconds, fraction] = [Math.floor(sinceMidnight / 1000), sinceMidnight % 1000];
    const clock = `${TWO_DIGITS[Math.floor(seconds / 3600)] ?? ''}:${TWO_DIGITS[Math.floor(seconds / 60) % 60] ?? ''}:${TWO_DIGITS[seconds % 60] ?? ''}`;
    const cell = `${this.#date}${clock}${fraction === 0 ? '' : `.${String(fraction).padStart(3, '0')}`}Z`;
    const isOdd = this.#date.length !== '2024-01-31T'.length || Math.abs(ms) > 9e12;
    this.#note(
      'instant',
      isOdd
        ? `far ${cell.length} ${sinceMidnight === 0 ? 'day' : ''}`
        : sinceMidnight === 0
          ? 'day'
          : 'time',
      cell,
    );
    return `,${cell}`;
  }

  #note(kind: ValueKind, shape: string | number, cell: string): void {
    if (shape === this.#lastShape || this.#shapes.has((this.#lastShape = shape))) return;
    this.#kinds.add(kind);
    this.#shapes.add(shape);
    this.#witnesses.push(cell);
  }
}
