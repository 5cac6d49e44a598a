import { type Column, columnAt, fieldAt, MOST_DIGITS, type ValueType } from '../../table/column.js';
import type { Sql } from '../../table/sql.js';

const INTEGER_DIGITS: Readonly<Record<string, number>> = {
  TINYINT: 3,
  SMALLINT: 5,
  INTEGER: 10,
  BIGINT: 19,
};

/** The column for a field of one of the engine's own types. */
export function nativeColumn(
  index: number,
  name: string,
  engineType: string,
  zone: string,
): Column {
  const field = fieldAt(index);
  const [type, definition = field] = reading(field, engineType);
  return columnAt(index, definition, {
    ...type,
    name,
    zone,
    native: definition === field ? undefined : field,
  });
}

function reading(field: Sql, engineType: string): [ValueType, Sql?] {
  if (/\]$|^(?:STRUCT|MAP|UNION|JSON)/.test(engineType)) return [{ type: 'nested' }];
  const [, width, places] = /^DECIMAL\((\d+),(\d+)\)/.exec(engineType) ?? [];
  if (width !== undefined) {
    const scale = Number(places);
    return [{ type: scale === 0 ? 'integer' : 'decimal', digits: Number(width) - scale, scale }];
  }
  const digits = INTEGER_DIGITS[engineType];
  if (digits !== undefined) return [{ type: 'integer', digits }];
  if (/^U[A-Z]*INT(?:EGER)?$|^HUGEINT$/.test(engineType)) {
    return [{ type: 'integer', digits: MOST_DIGITS + 1 }, `CAST(${field} AS HUGEINT)`];
  }
  switch (engineType) {
    case 'DOUBLE':
      return [{ type: 'float' }];
    case 'FLOAT':
      // Widening 0.1 directly would give 0.10000000149011612.
      return [{ type: 'float' }, `CAST(CAST(${field} AS VARCHAR) AS DOUBLE)`];
    case 'BOOLEAN':
      return [{ type: 'boolean' }];
    case 'DATE':
      return [{ type: 'date' }];
    case 'TIME':
    case 'TIME_NS':
    case 'TIME WITH TIME ZONE':
      return [{ type: 'time' }];
    case 'TIMESTAMP':
      return [{ type: 'timestamp' }];
    case 'TIMESTAMP_S':
    case 'TIMESTAMP_MS':
      return [{ type: 'timestamp' }, `CAST(${field} AS TIMESTAMP)`];
    case 'TIMESTAMP_NS':
      return [{ type: 'timestamp', nanos: true }];
    case 'TIMESTAMP WITH TIME ZONE':
      return [{ type: 'timestamp', zoned: true }, `timezone('UTC', ${field})`];
    case 'BLOB':
      return [{ type: 'binary' }];
    case 'VARCHAR':
      return [{ type: 'text' }];
    default:
      return [{ type: engineType === '"NULL"' ? 'empty' : 'text' }, `CAST(${field} AS VARCHAR)`];
  }
}
