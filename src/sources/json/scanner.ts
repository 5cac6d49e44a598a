import { UserError } from '../../basics/user-error.js';
import { quoted } from '../../basics/wording.js';
import type { ValueKind } from '../../table/columns-from-rows.js';
import type { Cell } from '../../table/engine.js';
import { beyondLimit, limitOf } from '../limits.js';
import type { ReadOptions } from '../read-options.js';

/** An object or an array that stands for a row. A `null` has no kind. */
export interface JsonRow {
  /** Absent for an array. */
  readonly keys?: string[];
  readonly cells: Cell[];
  readonly kinds: (ValueKind | undefined)[];
}

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?|NaN|-?Infinity/y;
// eslint-disable-next-line no-control-regex
const PLAIN_TEXT = /[^"\\\0-\x1f]*"/y;
const WORDS = ['null', 'true', 'false'];
/** The longest token that could be cut in two without showing it. */
const MARGIN = '-Infinity'.length;
const NEEDS_MORE = new Error('needs more text');

/**
 * Splits JSON into rows as it arrives: the items of an outer array, or values one after another.
 * It is written here because parsers round numbers, reorder keys and drop repeated ones in silence.
 */
export class JsonScanner {
  /** What may come next. Until the first value, the file's shape is unknown. */
  #expects: 'start' | 'first item' | 'item' | 'comma' | 'end' | 'line' = 'start';
  #text = '';
  #at = 0;
  #isLast = false;
  #retryAt = 0;
  #linesBefore = 0;
  #rows = 0;
  /** The kind of the value just read. */
  #kind: ValueKind | undefined;

  constructor(
    private readonly file: string,
    private readonly options: ReadOptions,
    /** A file that begins with `[[` is then lines of arrays, unless a `[{` shows an outer array. */
    private readonly isLines: boolean,
  ) {}

  get isEmpty(): boolean {
    return this.#expects === 'start';
  }

  /** Whether the rows are the items of an outer array. */
  get isArray(): boolean {
    return this.#expects !== 'line';
  }

  /** The rows that this piece completes. */
  push(piece: string, isLast = false): JsonRow[] {
    this.#text += piece;
    this.#isLast = isLast;
    // Looking again at a long unfinished row for every piece would take quadratic time.
    if (!isLast && this.#text.length < this.#retryAt) return [];
    const rows: JsonRow[] = [];
    let done = (this.#at = 0);
    try {
      while (this.#peek() !== '') {
        this.#step(rows);
        done = this.#at;
      }
      if (isLast && !['start', 'end', 'line'].includes(this.#expects)) this.#fail();
    } catch (error) {
      if (error !== NEEDS_MORE) throw error;
    }
    this.#linesBefore = this.#lineAt(done) - 1;
    this.#text = this.#text.slice(done);
    this.#retryAt = 2 * this.#text.length;
    return rows;
  }

  #step(rows: JsonRow[]): void {
    const [expects, next] = [this.#expects, this.#peek()];
    if (expects === 'start') {
      const start = this.#at++;
      const second = this.#peek();
      if (second === '' && !this.#isLast) throw NEEDS_MORE;
      const isOuter = next === '[' && (this.isLines ? '{]' : '{[]').includes(second);
      this.#expects = isOuter ? 'first item' : 'line';
      if (!isOuter) this.#at = start;
    } else if (next === ']' && (expects === 'first item' || expects === 'comma')) {
      this.#at++;
      this.#expects = 'end';
    } else if (expects === 'comma') {
      this.#take(',');
      this.#expects = 'item';
    } else if (expects === 'end') this.#fail();
    else if (expects === 'item' && next === ']') throw this.#invalid(causeOf(',', next));
    else {
      rows.push(this.#row());
      this.#rows++;
      if (expects !== 'line') this.#expects = 'comma';
    }
  }

  #row(): JsonRow {
    const next = this.#peek();
    if (next === '{' || next === '[') return this.#members(1);
    this.#value(1);
    const what =
      { exact: 'a number', text: 'text', boolean: 'a boolean' }[String(this.#kind)] ?? 'null';
    throw new UserError(
      `${this.file}, row ${this.#rows + 1}, is ${what}. Each row must be an object, such as {"id": 1}, or an array.`,
    );
  }

  #members(depth: number): JsonRow {
    if (depth > limitOf(this.options, 'max-depth'))
      throw beyondLimit(this.#place(), this.options, 'max-depth');
    const isObject = this.#text[this.#at++] === '{';
    const close = isObject ? '}' : ']';
    const row: JsonRow = { keys: isObject ? [] : undefined, cells: [], kinds: [] };
    for (let isFirst = true; this.#peek() !== close; isFirst = false) {
      if (!isFirst) this.#take(',');
      if (row.keys) {
        if (this.#peek() !== '"') this.#fail();
        row.keys.push(this.#string());
        this.#take(':');
      }
      row.cells.push(this.#value(depth));
      row.kinds.push(this.#kind);
    }
    this.#at++;
    return row;
  }

  #value(depth: number): Cell {
    const [next, start] = [this.#peek(), this.#at];
    if (next === '"' || next === '{' || next === '[') {
      const cell = next === '"' ? this.#string() : this.#nested(this.#members(depth + 1));
      this.#kind = next === '"' ? 'text' : 'nested';
      this.#requireLength(this.#at - start);
      return cell;
    }
    NUMBER.lastIndex = start;
    const isNumber = NUMBER.test(this.#text);
    const word = isNumber
      ? this.#text.slice(start, NUMBER.lastIndex)
      : (WORDS.find((each) => this.#text.startsWith(each, start)) ?? this.#fail());
    this.#at += word.length;
    this.#kind = isNumber ? 'exact' : word === 'null' ? undefined : 'boolean';
    return this.#kind ? word : null;
  }

  /** JSON with sorted keys, so that equal values are spelled alike. */
  #nested({ keys, cells, kinds }: JsonRow): string {
    const values = cells.map((cell, index) =>
      kinds[index] === 'text' || /^(?:NaN|-?Inf)/.test(cell ?? '')
        ? JSON.stringify(cell)
        : String(cell),
    );
    if (!keys) return `[${values.join(',')}]`;
    const members = keys.map(
      (key, index) => [key, `${JSON.stringify(key)}:${values[index] ?? ''}`] as const,
    );
    members.sort(([a], [b]) => (a < b ? -1 : Number(a > b)));
    return `{${members.map(([, member]) => member).join(',')}}`;
  }

  #string(): string {
    const [text, start] = [this.#text, this.#at];
    PLAIN_TEXT.lastIndex = start + 1;
    if (PLAIN_TEXT.test(text)) return text.slice(start + 1, (this.#at = PLAIN_TEXT.lastIndex) - 1);
    let end = start + 1;
    while (end < text.length && text[end] !== '"') end += text[end] === '\\' ? 2 : 1;
    if (end >= text.length) {
      this.#requireLength(end - start);
      this.#at = text.length;
      this.#fail();
    }
    let value: string;
    try {
      value = JSON.parse(text.slice(start, end + 1)) as string;
    } catch {
      throw this.#invalid('text there has a line break, a tab or a backslash that is not escaped');
    }
    if (/\p{Surrogate}/u.test(value))
      throw this.#invalid('text there has half of a character, as a \\u escape');
    this.#at = end + 1;
    return value;
  }

  /** The next character that is no space; empty at the end of the text so far. */
  #peek(): string {
    for (const text = this.#text; this.#at < text.length; this.#at++) {
      const code = text.charCodeAt(this.#at);
      if (code !== 32 && code !== 10 && code !== 13 && code !== 9) break;
    }
    return this.#text.charAt(this.#at);
  }

  #take(mark: string): void {
    if (this.#peek() !== mark) this.#fail();
    this.#at++;
  }

  #fail(): never {
    if (!this.#isLast && this.#at + MARGIN >= this.#text.length) throw NEEDS_MORE;
    throw this.#invalid(
      causeOf(
        this.#text.slice(0, this.#at).trimEnd().slice(-1),
        this.#text.slice(this.#at, this.#at + 20),
      ),
    );
  }

  #requireLength(length: number): void {
    if (length > limitOf(this.options, 'max-cell-size'))
      throw beyondLimit(this.#place(), this.options, 'max-cell-size');
  }

  #invalid(cause: string): UserError {
    return new UserError(
      `${this.file} is not valid JSON at row ${this.#rows + 1}, on line ${this.#lineAt(this.#at)}: ${cause}. Mend it there, or export it again.`,
    );
  }

  #place(): string {
    return `${this.file}, row ${this.#rows + 1},`;
  }

  #lineAt(position: number): number {
    let line = this.#linesBefore + 1;
    for (
      let at = this.#text.indexOf('\n');
      at >= 0 && at < position;
      at = this.#text.indexOf('\n', at + 1)
    )
      line++;
    return line;
  }
}

function causeOf(before: string, next: string): string {
  if (next === '') return 'it ends too soon';
  if (before === ',' && /^[\]}]/.test(next)) return 'a comma follows the last item';
  if (/^(?:\/[/*]|#)/.test(next)) return 'it has a comment';
  if (next.startsWith('```')) return 'it has a Markdown code fence';
  if (/^['‘’“”]/.test(next))
    return 'it has single or curly quotes, where JSON needs straight double ones';
  if (/^\s/.test(next)) return 'it has a no-break or other unusual space';
  return `a comma, quote or bracket is missing or extra before ${quoted(next.replace(/[\r\n][^]*/, ''))}`;
}
