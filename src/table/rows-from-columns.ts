import type { ColumnType } from './column.js';
import type { Scalar } from './engine.js';
import { floorDivide, NANOS_PER_MS } from './moment.js';

/**
 * A column outside its engine. Numbers come as text only where a float would change one of them.
 * Timestamps come as nanoseconds since 1970, as text.
 */
export interface ColumnValues {
  readonly name: string;
  readonly type: ColumnType;
  readonly values: readonly Scalar[];
}

/** Nested values that came out of an engine. */
export const IN_OWN_ORDER = new WeakSet<object>();

/** Holds on a `Date` the instant that it was made from, where that is finer than a millisecond. */
export const EXACT_NANOS = Symbol.for('rowproof.nanos');

export function rowsFrom(columns: readonly ColumnValues[]): Record<string, unknown>[] {
  const makeRow = rowMaker(columns);
  return Array.from(columns[0]?.values ?? [], (_, row) =>
    makeRow(columns.map(({ values }) => values[row] ?? null)),
  );
}

/** From one value of each column to a row. A timestamp may also come as a number of milliseconds. */
export function rowMaker(
  columns: readonly Omit<ColumnValues, 'values'>[],
): (values: readonly Scalar[]) => Record<string, unknown> {
  // Assigning to a key named __proto__ would set no property, unless the object already has one.
  const blank: Record<string, unknown> = Object.fromEntries(
    columns.map(({ name }) => [name, null]),
  );
  const fields = columns.map(({ name, type }, index) => ({
    name,
    index,
    isInstant: type === 'timestamp',
    convert: converter(type),
  }));
  return (values) => {
    const row = { ...blank };
    for (const { name, index, isInstant, convert } of fields) {
      const value = values[index] ?? null;
      if (typeof value === 'string') row[name] = convert ? convert(value) : value;
      else row[name] = isInstant && typeof value === 'number' ? new Date(value) : value;
    }
    return row;
  };
}

function converter(type: ColumnType): ((text: string) => unknown) | undefined {
  switch (type) {
    case 'integer':
      return BigInt;
    case 'float':
      return Number;
    case 'date':
      return (text) => new Date(`${text}T00:00Z`);
    case 'timestamp':
      return dateAt;
    case 'binary':
      return bytesOf;
    case 'nested':
      return parseNested;
    default:
      return undefined;
  }
}

function dateAt(text: string): Date {
  const nanos = BigInt(text);
  const date = new Date(Number(floorDivide(nanos, NANOS_PER_MS)));
  if (nanos % NANOS_PER_MS === 0n) return date;
  return Object.defineProperty(date, EXACT_NANOS, { value: nanos });
}

function bytesOf(text: string): Buffer {
  const unescaped = text.replace(/\\x(..)/g, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
  return Buffer.from(unescaped, 'latin1');
}

/** Marks, for the time of parsing, an integer that `JSON.parse` would round. No JSON text has it. */
const LONG = '\ufdd0long:';

function parseNested(json: string): unknown {
  const marked = json.replace(/"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*/g, (token) =>
    /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${LONG}${token}"` : token,
  );
  return JSON.parse(marked, (_, value: unknown) => {
    if (typeof value === 'object' && value !== null) IN_OWN_ORDER.add(value);
    return typeof value === 'string' && value.startsWith(LONG)
      ? BigInt(value.slice(LONG.length))
      : value;
  });
}
