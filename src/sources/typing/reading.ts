import { UserError } from '../../basics/user-error.js';
import { quoted } from '../../basics/wording.js';
import { contentsOf, familyOf, MOST_DIGITS, type ValueType } from '../../table/column.js';
import type { DeclaredType } from '../read-options.js';
import type { Evidence } from './evidence.js';

/** How a column's cells become its values. */
export interface Reading extends ValueType {
  /** The user's own markers of a missing value. */
  readonly missing?: readonly string[];
  /** The standard markers that occur. They are missing, unless the column is text. */
  readonly markers?: readonly string[];
  /** Cells need trimming, and an empty one is missing. */
  readonly padded?: boolean;
  readonly hasExponent?: boolean;
  /** For text: no cell but blanks and markers has been seen, so a value could still type it. */
  readonly undecided?: boolean;
  /** For text: `""` is missing. */
  readonly emptyIsMissing?: boolean;
}

const TEXT: ValueType = { type: 'text', untyped: true };

/** A column has a type only if every value fits it without loss. Otherwise it is text. */
export function readingOf(evidence: Evidence, emptyIsMissing = false): Reading {
  const { missing, padded, hasEmptyText } = evidence;
  const hasBlank = evidence.hasSpacesOnly || (hasEmptyText && !emptyIsMissing);
  const isBare = evidence.kinds.size === 0 && evidence.markers.size === 0 && !hasBlank;
  const type = isBare ? { type: 'empty' as const } : typeOf(evidence);
  const markers = [...evidence.markers].sort();
  if (type.type === 'text' || type.type === 'empty') {
    return { ...type, missing, markers, emptyIsMissing, undecided: evidence.kinds.size === 0 };
  }
  return {
    ...type,
    missing,
    markers,
    padded: padded || hasEmptyText,
    hasExponent: evidence.numbers.hasExponent,
  };
}

function typeOf(evidence: Evidence): ValueType {
  const [kind] = evidence.kinds;
  if (evidence.isText || kind === undefined) return TEXT;
  if (kind === 'number') return numberType(evidence.numbers);
  if (kind === 'moment') return momentType(evidence.moments);
  return { type: kind === 'clock' ? 'time' : kind };
}

function numberType({
  digits,
  scale,
  hasExponent,
  hasNotFinite,
  surviveFloat,
}: Evidence['numbers']): ValueType {
  const fitsExactly = !hasNotFinite && digits + scale <= MOST_DIGITS;
  if (surviveFloat && (hasExponent || !fitsExactly)) return { type: 'float' };
  if (!fitsExactly) return TEXT;
  // Leave room for longer numbers further down, as far as it costs nothing.
  const room = [18 - scale, 18, MOST_DIGITS - scale].find(
    (most) => most >= digits && most + scale <= MOST_DIGITS,
  );
  return { type: scale === 0 ? 'integer' : 'decimal', digits: room, scale };
}

function momentType({
  hasClock,
  hasZone,
  fractionDigits,
  inNanosRange,
}: Evidence['moments']): ValueType {
  if (!hasClock) return { type: 'date' };
  const nanos = fractionDigits > 6;
  return nanos && !inNanosRange ? TEXT : { type: 'timestamp', zoned: hasZone, nanos };
}

/** The reading under a type that the user gave. It is an error if any value would be lost. */
export function declaredReading(
  name: string,
  type: DeclaredType,
  evidence: Evidence,
  found: Reading,
): Reading {
  if (type === 'text')
    return { type, missing: found.missing, emptyIsMissing: found.emptyIsMissing };
  if (found.type === type) return found;
  const { markers, missing } = found;
  if (evidence.kinds.size === 0)
    return { type, digits: 1, scale: 0, markers, missing, padded: true };
  const isNumber = familyOf(found) === 'number';
  const { digits, scale, hasNotFinite, surviveFloat } = evidence.numbers;
  const fits = {
    decimal: isNumber && !hasNotFinite && digits + scale <= MOST_DIGITS,
    float: isNumber && surviveFloat,
    timestamp: found.type === 'date',
  };
  if (type === 'decimal' && fits.decimal) return { digits, scale, ...found, type };
  if ((type === 'float' || type === 'timestamp') && fits[type]) return { ...found, type };
  throw new UserError(
    `${quoted(name)} is given the type ${type}, but holds ${contentsOf(found)} that would not all survive it. ` +
      `Drop the type, and find them with: ${quoted(name)} holds ${contentsOf({ type }).replace(/decimal|float/, 'number')}`,
  );
}

export function notesOn(name: string, { type, markers = [] }: Reading): string[] {
  if (markers.length === 0) return [];
  const spelled = markers.join(', ');
  if (type !== 'text') return [`In ${quoted(name)}, ${spelled} was read as missing.`];
  return [
    `In the text column ${quoted(name)}, ${spelled} was kept as text. If it means missing, say so with --missing.`,
  ];
}
