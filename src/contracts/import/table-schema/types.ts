import { quoted } from '../../../basics/wording.js';
import { fittingJson } from '../json-schema.js';
import { datesLike, holding, literally, matching, spelledAs } from '../row-checks.js';
import { entryOf, refuse } from '../rule.js';
import type { RowCheck } from '../translation.js';
import { type Field, formatOf } from './field.js';

// A type is a way of spelling a value, so `12.0` is no integer and `31/01/2024` no date.

const CLOCK = '([01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(\\.\\d+)?(Z|[-+]\\d\\d:?\\d\\d)?';
const BASE64 = '([A-Za-z0-9+/]{4})*([A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?';
const DEGREES =
  '-?(180(\\.0+)?|(1[0-7]\\d|\\d\\d?)(\\.\\d+)?), ?-?(90(\\.0+)?|[0-8]?\\d(\\.\\d+)?)';

const spelled = ({ name }: Field, pattern: string): RowCheck[] => [matching(name, `^${pattern}$`)];

function numeral(field: Field, body: (digits: string) => string): RowCheck[] {
  const digits = field.groupChar === '' ? '\\d+' : `\\d(\\d|${literally(field.groupChar)})*`;
  const around = field.bareNumber ? ' *' : '\\D*';
  return spelled(field, `${around}${body(digits)}${around}`);
}

function byFormat(field: Field, checks: Readonly<Record<string, RowCheck[]>>): RowCheck[] {
  return (
    entryOf(checks, field.format) ?? refuse(`the format ${quoted(field.format)} is not supported`)
  );
}

const between = (most: number): object => ({ type: 'number', minimum: -most, maximum: most });

const TYPES: Readonly<Record<string, (field: Field) => RowCheck[]>> = {
  any: () => [],
  string: (field) =>
    byFormat(field, {
      default: [],
      email: [holding(field.name, 'emails')],
      uuid: [holding(field.name, 'UUIDs')],
      uri: spelled(field, '[A-Za-z][A-Za-z0-9+.-]*:\\S*'),
      binary: spelled(field, BASE64),
    }),
  integer: (field) => numeral(field, (digits) => `[-+]?${digits}`),
  number: (field) =>
    numeral(field, (digits) => {
      const point = literally(field.decimalChar);
      return `(?i:[-+]?((${digits}(${point}\\d*)?|${point}\\d+)(e[-+]?\\d+)?|inf|infinity)|nan)`;
    }),
  boolean: ({ name, trueValues, falseValues }) => [
    spelledAs(name, [...trueValues, ...falseValues]),
  ],
  date: (field) =>
    byFormat(field, {
      default: [datesLike(field.name, '%Y-%m-%d')],
      any: [holding(field.name, 'dates')],
    }),
  datetime: (field) => {
    const isReal = holding(field.name, 'timestamps');
    return byFormat(field, {
      default: [isReal, ...spelled(field, `\\d{4}-\\d\\d-\\d\\d[T ]${CLOCK}`)],
      any: [isReal],
    });
  },
  time: (field) => byFormat(field, { default: spelled(field, CLOCK) }),
  year: (field) => spelled(field, '\\d{4}'),
  yearmonth: (field) => spelled(field, '\\d{4}-(0[1-9]|1[0-2])'),
  duration: (field) => [
    ...spelled(field, '-?P(\\d+Y)?(\\d+M)?(\\d+W)?(\\d+D)?(T(\\d+H)?(\\d+M)?(\\d+(\\.\\d+)?S)?)?'),
    matching(field.name, '[YMWDHS]$'),
  ],
  object: ({ name }) => [fittingJson(name, { type: 'object' })],
  array: ({ name }) => [fittingJson(name, { type: 'array' })],
  list: ({ itemType }) =>
    itemType === 'string' ? [] : refuse(`a list of ${itemType} is not supported`),
  geopoint: (field) => {
    const properties = { lon: between(180), lat: between(90) };
    const point = {
      type: 'object',
      required: ['lon', 'lat'],
      properties,
      additionalProperties: false,
    };
    return byFormat(field, {
      default: spelled(field, DEGREES),
      object: [fittingJson(field.name, point)],
    });
  },
};

/** None for a type that any text has. */
export function typeChecks(field: Field): RowCheck[] {
  const format = formatOf(field);
  if (format !== undefined) return [datesLike(field.name, format)];
  return (entryOf(TYPES, field.type) ?? refuse('the type is not supported'))(field);
}
