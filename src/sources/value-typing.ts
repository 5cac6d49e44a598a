import type { ColumnType, ValueType } from '../table/column.js';
import type { ValueKind } from '../table/columns-from-rows.js';
import type { Evidence } from './typing/evidence.js';
import { type Reading, readingOf } from './typing/reading.js';

const NUMBER_KINDS: readonly ValueKind[] = ['exact', 'float'];

/**
 * The reading of a column whose values came with kinds of their own, as in JSON or JavaScript. Text
 * stays text there, `"12"` too, unless the `evidence` shows one of the types in `textMayBe`.
 */
export function readingOfValues(
  kinds: ReadonlySet<ValueKind>,
  evidence: Evidence,
  textMayBe: readonly ColumnType[],
): Reading {
  const { missing } = evidence;
  const [kind, otherKind] = kinds;
  if (kind === undefined) return { type: 'empty' };
  if (otherKind === undefined && (kind === 'nested' || kind === 'binary')) return { type: kind };
  const found = readingOf(evidence);
  const isAllNumbers = [...kinds].every((each) => NUMBER_KINDS.includes(each));
  if (isAllNumbers)
    return kinds.has('float') && evidence.numbers.shape.surviveFloat
      ? { type: 'float', missing }
      : found;
  if (otherKind === undefined && kind !== 'text') return found;
  const isTidy = !found.padded && evidence.markers.size === 0;
  if (isTidy && textMayBe.includes(found.type)) return found;
  const text: ValueType = { type: 'text', untyped: otherKind !== undefined };
  const { dateFormats, dateDoubt } = found;
  return { ...text, missing, dateFormats, dateDoubt };
}
