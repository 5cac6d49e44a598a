import { z } from 'zod';
import { isZone } from '../table/moment.js';

/** A list, given as one or as text with commas. */
export const list = z
  .union([z.string(), z.number(), z.array(z.union([z.string(), z.number()]))], {
    error: 'must be a list, such as a, b',
  })
  .transform((given) =>
    [given].flat().flatMap((item) =>
      String(item)
        .split(',')
        .map((part) => part.trim()),
    ),
  );

export const DECLARABLE_TYPES = [
  'text',
  'integer',
  'decimal',
  'float',
  'boolean',
  'date',
  'time',
  'timestamp',
] as const;

export type DeclaredType = (typeof DECLARABLE_TYPES)[number];

const typePairs = list.transform((pairs) =>
  Object.fromEntries(
    pairs.map((pair) => [pair.replace(/\s*=[^=]*$/, ''), /=\s*([^=]*)$/.exec(pair)?.[1] ?? '']),
  ),
);

const types = z
  .union([z.record(z.string(), z.string()), typePairs])
  .pipe(
    z.record(
      z.string(),
      z.enum(
        DECLARABLE_TYPES,
        `must be a column and its type, such as zip=text. The types are ${DECLARABLE_TYPES.join(', ')}`,
      ),
    ),
  );

/** Each is a flag, a row of `read with:` and a key of the config. */
export const READ_OPTIONS = {
  delimiter: z
    .string()
    .transform((given) => (given === 'tab' || given === '\\t' ? '\t' : given))
    .refine((given) => /^[^"\r\n]$/.test(given), 'must be one character, or "tab"')
    .meta({ argument: 'CHARACTER', description: 'what separates the cells of a text file' }),
  missing: list.meta({
    argument: 'MARKERS',
    description: 'more spellings of a missing value, such as -,n.a.',
    repeatable: true,
  }),
  type: types.meta({
    argument: 'COLUMN=TYPE',
    description: "a column's type, such as zip=text",
    repeatable: true,
  }),
  'time-zone': z.string().refine(isZone, 'must name a time zone, such as Europe/Berlin').meta({
    argument: 'ZONE',
    description: 'the zone of timestamps that have none (default: UTC)',
  }),
};

export const readOptionsSchema = z.strictObject(READ_OPTIONS).partial();

export type ReadOptions = z.output<typeof readOptionsSchema>;

/** Reading options, under the names of their flags. */
export type ReadOptionsInput = z.input<typeof readOptionsSchema>;

export function zoneOf(options: ReadOptions): string {
  return options['time-zone'] ?? 'UTC';
}
