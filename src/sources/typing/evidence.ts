import { Decimal, digitsOf, survivesFloat } from '../../table/decimal.js';
import type { Cell } from '../../table/engine.js';
import { type Moment, parseMoment } from '../../table/moment.js';
import { clockPattern, FINITE_NUMBER, NOT_FINITE, whole } from '../../table/spellings.js';

/** Missing, in any case, in a column that is otherwise numbers, dates or booleans. */
export const MARKERS = ['NA', 'N/A', 'NULL', '#N/A', '\\N'];

export type CellKind = 'number' | 'boolean' | 'moment' | 'clock' | 'text';

const IS_FINITE = whole(FINITE_NUMBER);
const IS_NOT_FINITE = whole(NOT_FINITE);
const IS_CLOCK = whole(clockPattern(6));

/** What the cells of a column show about its type. The order of the cells makes no difference. */
export class Evidence {
  readonly kinds = new Set<CellKind>();
  /** Those of `MARKERS` that occur. */
  readonly markers = new Set<string>();
  /** Some cell has spaces around it, or nothing else. */
  padded = false;
  hasEmptyText = false;
  hasSpacesOnly = false;

  readonly numbers = {
    digits: 0,
    scale: 0,
    hasExponent: false,
    hasNotFinite: false,
    surviveFloat: true,
  };
  readonly moments = { hasClock: false, hasZone: false, fractionDigits: 0, inNanosRange: true };

  /** `missing` are the user's own markers, which are missing in a column of any type. */
  constructor(readonly missing: readonly string[] = []) {}

  add(cell: Cell): void {
    if (cell === null) return;
    const text = cell.startsWith(' ') || cell.endsWith(' ') ? trimSpaces(cell) : cell;
    if (this.missing.includes(text)) return;
    if (text !== cell) this.padded = true;
    if (cell === '') this.hasEmptyText = true;
    else if (text === '') this.hasSpacesOnly = true;
    else if (text.length <= 4 && MARKERS.includes(text.toUpperCase()))
      this.markers.add(text.toUpperCase());
    else if (!this.isText) this.kinds.add(this.#classify(text));
  }

  /** No further cell can give the column another type. */
  get isText(): boolean {
    return this.kinds.size > 1 || this.kinds.has('text');
  }

  #classify(text: string): CellKind {
    if (IS_FINITE.test(text)) return this.#addNumber(text);
    if (IS_NOT_FINITE.test(text)) {
      this.numbers.hasNotFinite = true;
      return 'number';
    }
    const moment = parseMoment(text);
    if (moment) return this.#addMoment(moment);
    if (/^(?:true|false)$/i.test(text)) return 'boolean';
    return IS_CLOCK.test(text) ? 'clock' : 'text';
  }

  #addNumber(text: string): CellKind {
    const { numbers } = this;
    const hasExponent = /e/i.test(text);
    const point = text.indexOf('.');
    const { digits, scale } = hasExponent
      ? digitsOf(new Decimal(text))
      : {
          digits: (point < 0 ? text.length : point) - (text.startsWith('-') ? 1 : 0),
          scale: point < 0 ? 0 : text.length - point - 1,
        };
    numbers.digits = Math.max(numbers.digits, digits, 1);
    numbers.scale = Math.max(numbers.scale, scale);
    numbers.hasExponent ||= hasExponent;
    numbers.surviveFloat &&= survivesFloat(text);
    return 'number';
  }

  #addMoment({ local, hasClock, fractionDigits, offset }: Moment): CellKind {
    const { moments } = this;
    moments.hasClock ||= hasClock;
    moments.hasZone ||= offset !== undefined;
    moments.fractionDigits = Math.max(moments.fractionDigits, fractionDigits);
    moments.inNanosRange &&= (local < 0n ? -local : local) < 9_200_000_000_000_000_000n;
    return 'moment';
  }
}

/** Spaces only, as SQL's `trim` takes. */
function trimSpaces(text: string): string {
  let [start, end] = [0, text.length];
  while (start < end && text[start] === ' ') start++;
  while (end > start && text[end - 1] === ' ') end--;
  return text.slice(start, end);
}
