import { messageOf, UserError } from '../basics/user-error.js';
import { placeOf } from '../project/user-module.js';
import { parseMoment, parseTime } from '../table/moment.js';
import { FINITE_NUMBER, whole } from '../table/spellings.js';
import type { Row } from '../table/table.js';

const IS_NUMBER = whole(FINITE_NUMBER);

interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[];
}

interface Validation {
  readonly issues?: readonly Issue[];
}

/** A zod schema for one row. Any library that follows Standard Schema will do. */
export interface RowSchema<Shape = unknown> {
  readonly '~standard': {
    readonly validate: (value: unknown) => Validation | Promise<Validation>;
    readonly types?: { readonly input: Shape };
  };
}

export function isSchema(value: unknown): value is RowSchema {
  return (
    (typeof value === 'object' || typeof value === 'function') &&
    value !== null &&
    '~standard' in value
  );
}

const columnOf = ({ path: [first] = [] }: Issue): string =>
  String(typeof first === 'object' ? first.key : (first ?? ''));

/** What a cell of text spells, if that is a number, a boolean or a time. */
function spelledBy(text: string): unknown {
  if (IS_NUMBER.test(text)) return Number(text);
  if (/^(?:true|false)$/i.test(text)) return text.toLowerCase() === 'true';
  return parseMoment(text) ? parseTime(text, 'UTC') : text;
}

/**
 * Why a row does not fit, if it does not. Where the schema refuses them, a missing value may stand as
 * an absent key, and a cell of a `mixed` column as the value that it spells.
 */
export async function faultUnder(
  schema: RowSchema,
  row: Row,
  mixed: readonly string[],
): Promise<string | undefined> {
  const validate = async (value: Row): Promise<readonly Issue[]> => {
    try {
      return (await schema['~standard'].validate(value)).issues ?? [];
    } catch (error) {
      throw new UserError(`The schema threw${placeOf(error)}: ${messageOf(error)}`);
    }
  };
  const issues = await validate(row);
  const refused = new Set(issues.map(columnOf));
  const retried = Object.entries(row).flatMap(([name, value]): [string, unknown][] => {
    if (!refused.has(name)) return [[name, value]];
    return value === null
      ? []
      : [
          [
            name,
            typeof value === 'string' && mixed.includes(name) ? spelledBy(value.trim()) : value,
          ],
        ];
  });
  const reasons = (issues.length > 0 ? await validate(Object.fromEntries(retried)) : []).map(
    (issue) => {
      const name = columnOf(issue);
      return row[name] === null
        ? `${name} is missing`
        : [name, issue.message].filter(Boolean).join(': ');
    },
  );
  return reasons.length > 0 ? reasons.join('; ') : undefined;
}
