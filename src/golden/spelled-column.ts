import { type Column, columnAt, fieldAt, type ValueType } from '../table/column.js';
import type { Dialect } from '../table/dialect.js';
import type { StoredColumn } from './description.js';

/** The column for a field that holds each value's exact text. Nothing is guessed. */
export function spelledColumn(
  dialect: Dialect,
  index: number,
  { name, type, untyped, zoned, nanos, computed, spelled }: StoredColumn,
  zone: string,
  size: Pick<ValueType, 'digits' | 'scale'> = {},
): Column {
  const field = fieldAt(index);
  if (spelled) return columnAt(index, field, { name, zone, type: 'text', untyped: true });
  const valueType = { type, untyped, zoned, nanos, computed, ...size };
  const text = type === 'timestamp' ? `rtrim(replace(${field}, 'T', ' '), 'Z')` : field;
  return columnAt(index, dialect.parse(text, valueType), { ...valueType, name, zone });
}
