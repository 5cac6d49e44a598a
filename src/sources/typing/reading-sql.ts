import {
  columnAt,
  familyOf,
  fieldAt,
  isExact,
  type Column,
  type Respelling,
} from '../../table/column.js';
import type { Dialect } from '../../table/dialect.js';
import { parseInstant } from '../../table/moment-sql.js';
import { clockPattern, DATE, FINITE_NUMBER, NOT_FINITE, ZONE } from '../../table/spellings.js';
import { all, any, surely, when, type Sql } from '../../table/sql.js';
import { either, parseMomentSql, plainMomentSql } from './date-layouts.js';
import { MARKERS } from './evidence.js';
import { plainNumberSql } from './number-styles.js';
import type { Reading } from './reading.js';
import { showsSign } from './signs.js';
import { ambiguityIn } from './spelling.js';

/** Every sign begins as a number does, and has a mark after its first digits. */
const MAY_TELL = " *-?[0-9]*(?:[-,./ '’\u00a0\u202f][0-9]|[- ][A-Za-z]{3}).*";

/** The column that reads the text field at `index`. */
export function readColumn(
  dialect: Dialect,
  index: number,
  name: string,
  reading: Reading,
  zone: string,
): Column {
  const { type, digits, scale, zoned, nanos, untyped, computed } = reading;
  const cell = cellOf(dialect, fieldAt(index), reading);
  const definition = valueOf(dialect, cell, reading, zone);
  const column = columnAt(index, definition, {
    name,
    type,
    digits,
    scale,
    zoned,
    nanos,
    untyped,
    computed,
    zone,
  });
  const native = zoned && !nanos ? dialect.withZone(column.value) : undefined;
  const [number, moment] = (['number', 'moment'] as const).map((family): Respelling | undefined => {
    const ambiguous = ambiguityIn(name, reading, family);
    return ambiguous === undefined ? respelling(dialect, reading, family) : { ambiguous };
  });
  return number || moment
    ? { ...column, native, respelled: { number, moment } }
    : { ...column, native };
}

function respelling(
  dialect: Dialect,
  { numberStyle, dateFormats }: Reading,
  family: string,
): ((cell: Sql) => Sql) | undefined {
  if (family === 'number' && numberStyle)
    return (cell) => plainNumberSql(dialect, cell, numberStyle);
  if (family === 'moment' && dateFormats)
    return (cell) => plainMomentSql(dialect, cell, dateFormats);
  return undefined;
}

/** A cell of a typed column in plain spelling. */
function plainOf(dialect: Dialect, cell: Sql, reading: Reading): Sql {
  return respelling(dialect, reading, familyOf(reading))?.(cell) ?? cell;
}

/** The same, for a field that holds cells as a person or a program wrote them. */
export function writtenColumn(
  dialect: Dialect,
  index: number,
  name: string,
  reading: Reading,
  zone: string,
): Column {
  return { ...readColumn(dialect, index, name, reading, zone), written: fieldAt(index) };
}

function isAmong(dialect: Dialect, text: Sql, values: readonly string[]): Sql {
  return `${text} IN (${values.map((value) => dialect.text(value)).join(', ')})`;
}

/** The text to convert; NULL where the cell is missing. */
function cellOf(dialect: Dialect, field: Sql, reading: Reading): Sql {
  const { missing = [], markers = [], padded } = reading;
  const isText = reading.type === 'text' || reading.type === 'empty';
  const cell = padded ? `trim(${field}, ' ')` : field;
  const absent = [
    missing.length > 0 && isAmong(dialect, `trim(${field}, ' ')`, missing),
    (padded ?? reading.emptyIsMissing) && `${cell} = ''`,
    !isText && markers.length > 0 && isAmong(dialect, `upper(${cell})`, markers),
  ].filter((test) => typeof test === 'string');
  return when(all(absent.map((test) => `NOT (${test})`)), cell);
}

function valueOf(dialect: Dialect, written: Sql, reading: Reading, zone: string): Sql {
  if (reading.dateFormats && familyOf(reading) === 'moment' && !reading.zoned)
    return parseMomentSql(dialect, written, reading.dateFormats, reading);
  const cell = plainOf(dialect, written, reading);
  if (reading.zoned) return parseInstant(dialect, cell, reading, zone);
  const isRespelled = isExact(reading) && reading.hasExponent;
  return dialect.parse(isRespelled ? dialect.plainNumber(cell) : cell, reading);
}

/** A cell that shows the reading to be wrong or its notes incomplete; NULL for any other. */
export function misfit(dialect: Dialect, column: Column, reading: Reading): Sql {
  const cell = cellOf(dialect, column.field, reading);
  const plain = plainOf(dialect, cell, reading);
  const telling = tellsMore(dialect, cell, reading);
  return `CASE WHEN ${cell} IS NULL THEN NULL ${telling === 'FALSE' ? '' : `WHEN ${telling} THEN ${column.field}`}
    WHEN ${plain === cell ? plainlyFits(dialect, cell, column, reading) : fitsRegionally(dialect, cell, column, reading)} THEN NULL
    WHEN NOT ${surely(fits(dialect, plain, column, reading))} THEN ${column.field} END`;
}

/** Whether a cell would change how the column is taken to be spelled. */
function tellsMore(dialect: Dialect, cell: Sql, { watched = [] }: Reading): Sql {
  if (watched.length === 0) return 'FALSE';
  const trimmed = `trim(${cell}, ' ')`;
  const shows = any(watched.map((sign) => showsSign(dialect, trimmed, sign)));
  // Most text is ruled out by its first character, and most of the rest by one pattern.
  return `CASE WHEN ${cell} >= ':' THEN FALSE WHEN ${dialect.fits(cell, MAY_TELL)} THEN ${shows} ELSE FALSE END`;
}

/** True for most cells that fit and for none that does not, at a fraction of a pattern's cost. */
function plainlyFits(dialect: Dialect, cell: Sql, { value }: Column, reading: Reading): Sql {
  const isAsSpelled = `${dialect.spell(value, reading)} = ${cell}`;
  const size = `strlen(${cell})`;
  switch (reading.type) {
    case 'integer':
      return `${size} <= ${reading.digits ?? 1} AND ${isAsSpelled}`;
    case 'date':
      return `${size} = ${'2024-01-31'.length} AND ${isAsSpelled}`;
    case 'timestamp':
      return `${size} = ${'2024-01-31 09:30:00'.length} AND ${dialect.spell(value, reading)} = replace(${cell}, 'T', ' ')`;
    case 'text':
      // Every marker has an N, and is short unless it is padded.
      return reading.undecided
        ? 'FALSE'
        : `(NOT contains(${cell}, 'N') AND NOT contains(${cell}, 'n')) OR (${size} > 4 AND NOT contains(${cell}, ' '))`;
    default:
      return 'FALSE';
  }
}

/** The same for a column in a regional spelling. */
function fitsRegionally(dialect: Dialect, cell: Sql, { value }: Column, reading: Reading): Sql {
  const { dateFormats, numberStyle, digits = 1, scale = 0 } = reading;
  if (dateFormats) return all([`${value} IS NOT NULL`, dialect.fits(cell, either(dateFormats))]);
  if (!isExact(reading)) return 'FALSE';
  const fraction =
    scale > 0 ? `(?:[${numberStyle === 'comma' ? ',' : '.'}][0-9]{1,${scale}})?` : '';
  return dialect.fits(cell, `-?(?:0|[1-9][0-9]{0,${digits - 1}})${fraction}`);
}

function fits(dialect: Dialect, cell: Sql, { value }: Column, reading: Reading): Sql {
  const converts = (pattern: string): Sql =>
    all([dialect.fits(cell, pattern), `${value} IS NOT NULL`]);
  switch (reading.type) {
    case 'integer':
    case 'decimal': {
      const { digits = 1, scale = 0 } = reading;
      const fraction = `\\.[0-9]{1,${scale}}`;
      const integer = `(?:0|[1-9][0-9]{0,${digits - 1}})`;
      const pattern = scale === 0 ? `-?${integer}` : `-?(?:${integer}(?:${fraction})?|${fraction})`;
      if (!reading.hasExponent) return dialect.fits(cell, pattern);
      return all([
        dialect.fits(cell, FINITE_NUMBER),
        dialect.fits(dialect.plainNumber(cell), pattern),
      ]);
    }
    case 'float': {
      const shortest = dialect.plainNumber(dialect.spell(value, reading));
      return `CASE WHEN NOT ${dialect.fits(cell, FINITE_NUMBER)} THEN ${dialect.fits(cell, NOT_FINITE)}
        WHEN length(${cell}) <= 15 AND abs(${value}) BETWEEN 1e-300 AND 1e300 THEN TRUE
        ELSE ${dialect.plainNumber(cell)} = ${shortest} END`;
    }
    case 'boolean':
      return `lower(${cell}) IN ('true', 'false')`;
    case 'date':
      return converts(DATE);
    case 'time':
      return converts(clockPattern(6));
    case 'timestamp':
      return converts(
        `${DATE}(?:[T ]${clockPattern(reading.nanos ? 9 : 6)}${reading.zoned ? `(?:${ZONE})?` : ''})?`,
      );
    case 'text': {
      const isOneOf = (words: readonly string[]): Sql =>
        dialect.fits(cell, `(?i) *(?:${words.join('|').replace('\\', '\\\\')}) *`);
      const { markers = [] } = reading;
      if (reading.undecided) return isOneOf(['', ...markers]);
      const unseen = MARKERS.filter((marker) => !markers.includes(marker));
      return reading.untyped && unseen.length > 0 ? `NOT ${isOneOf(unseen)}` : 'TRUE';
    }
    default:
      return 'FALSE';
  }
}
