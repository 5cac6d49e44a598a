import { momentSpan, numberSpan, type Value } from '../table/comparison.js';
import { Decimal, roundDown, roundUp } from '../table/decimal.js';
import type { Tolerance } from '../table/dialect.js';
import type { Cell } from '../table/engine.js';
import { NANOS_PER_DAY, NANOS_PER_MS, spellNanos } from '../table/moment.js';
import { FINITE_NUMBER, whole } from '../table/spellings.js';

/** A generated cell. A number counts in parts of `ONE` and a time in nanoseconds, so both are exact. */
export type Datum = bigint | string | null;

/** A generated row, by the index of each field. */
export type Cells = readonly Datum[];

const PLACES = 18;
export const ONE = 10n ** BigInt(PLACES);

export type FieldType = 'integer' | 'decimal' | 'date' | 'timestamp' | 'boolean' | 'text';

/** A column of a generated table. */
export interface Field {
  readonly name: string;
  readonly index: number;
  readonly type: FieldType;
  /** The distance between neighbouring values. It is 0 where there is no such thing. */
  readonly step: bigint;
  readonly zone: string;
  /** Whether its timestamps are written with a zone. */
  readonly zoned: boolean;
  /** The values that the contract names for it. */
  readonly mentioned: readonly Datum[];
}

/** Ends included. An end that is absent is open. */
export interface Range {
  low?: bigint;
  high?: bigint;
}

const IS_FINITE = whole(FINITE_NUMBER);

export const isNumeric = ({ type }: Pick<Field, 'type'>): boolean =>
  type === 'integer' || type === 'decimal';

export const isWithin = (value: bigint, { low, high }: Range): boolean =>
  (low === undefined || value >= low) && (high === undefined || value <= high);

export function clamped(value: bigint, { low, high }: Range): bigint {
  if (low !== undefined && value < low) return low;
  return high !== undefined && value > high ? high : value;
}

/** All that counts as this value in a field of numbers or times. Nothing for a value of another kind. */
export function rangeOf(
  field: Pick<Field, 'type' | 'zone'>,
  text: string,
  within?: Tolerance,
): Required<Range> | undefined {
  if (field.type === 'text' || field.type === 'boolean') return undefined;
  if (isNumeric(field) && !IS_FINITE.test(text)) return undefined;
  const span = isNumeric(field)
    ? numberSpan(text, within)
    : momentSpan(text, field.type === 'date' ? 'UTC' : field.zone);
  const unit = new Decimal(isNumeric(field) ? String(ONE) : 1);
  return (
    span && {
      low: BigInt(roundUp(span.low.times(unit), 0).toFixed()),
      high: BigInt(roundDown(span.high.times(unit), 0).toFixed()),
    }
  );
}

/** Nothing where the field cannot hold the value. */
export function datumOf(
  field: Pick<Field, 'type' | 'zone'>,
  { kind, text }: Value,
): Datum | undefined {
  if (kind === 'missing') return null;
  if (field.type === 'boolean') return text === 'true' || text === 'false' ? text : undefined;
  return field.type === 'text' ? text : rangeOf(field, text)?.low;
}

export function spellDatum(field: Field, datum: Datum = null): Cell {
  if (typeof datum !== 'bigint') return datum;
  if (field.type === 'date' && datum % NANOS_PER_DAY === 0n)
    return new Date(Number(datum / NANOS_PER_MS)).toISOString().slice(0, 10);
  if (!isNumeric(field)) return `${spellNanos(datum)}${field.zoned ? 'Z' : ''}`;
  if (datum % ONE === 0n) return String(datum / ONE);
  const digits = String(datum < 0n ? -datum : datum).padStart(PLACES + 1, '0');
  const fraction = digits.slice(-PLACES).replace(/0+$/, '');
  return `${datum < 0n ? '-' : ''}${digits.slice(0, -PLACES)}.${fraction}`;
}

/** -1, 0 or 1. Text is in the order of its bytes, as in the engines. */
export function orderOf(left: bigint | string, right: bigint | string): number {
  if (typeof left === 'string' && typeof right === 'string')
    return Buffer.compare(Buffer.from(left), Buffer.from(right));
  return left < right ? -1 : left > right ? 1 : 0;
}

/** The same for two rows just where these fields are equal, missing values too. */
export function keyOf(row: Cells, fields: readonly Field[]): string {
  let key = '';
  for (const { index } of fields) {
    const datum = row[index] ?? null;
    key += typeof datum === 'string' ? `${datum.length}:${datum}` : `${datum ?? ''},`;
  }
  return key;
}
