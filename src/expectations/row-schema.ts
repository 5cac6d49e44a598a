import type { Row } from '../table/table.js';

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

/** Why a row does not fit, if it does not. A missing value may stand as `null` or as an absent key. */
export async function faultUnder(schema: RowSchema, row: Row): Promise<string | undefined> {
  const { validate } = schema['~standard'];
  const { issues = [] } = await validate(row);
  const refused = issues.map(columnOf).filter((name) => row[name] === null);
  const without = Object.fromEntries(
    Object.entries(row).filter(([name]) => !refused.includes(name)),
  );
  const { issues: left = [] } = refused.length > 0 ? await validate(without) : { issues };
  const reasons = left.map((issue) => {
    const name = columnOf(issue);
    return refused.includes(name)
      ? `${name} is missing`
      : [name, issue.message].filter(Boolean).join(': ');
  });
  return reasons.length > 0 ? reasons.join('; ') : undefined;
}
