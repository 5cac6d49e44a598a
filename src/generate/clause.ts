import { shownPath } from '../basics/file-errors.js';
import { messageOf, UserError } from '../basics/user-error.js';
import {
  everyRowFits,
  everyRowSatisfies,
  meetsContract,
} from '../expectations/catalogue/anything.js';
import type { Expectation, Setting, Statement } from '../expectations/definition.js';
import { isSchema, type RowSchema } from '../expectations/row-schema.js';
import { importExport } from '../project/user-module.js';
import { argumentsFor } from './rule.js';
import { schemaSentences } from './schema-sentences.js';
import { type Term, termOf } from './sql-term.js';

/** A sentence of a contract, with what it points to. */
export interface Clause extends Expectation {
  readonly term?: Term;
  readonly schema?: RowSchema;
}

/** A sentence and its place, for a message. */
export function cited({ sentence, place }: Statement): string {
  return place ? `${sentence} (${shownPath(place.file)}:${place.line})` : sentence;
}

/** The sentences of a contract, with those of the contracts and schemas that it names. */
export async function clausesOf(
  statements: readonly Statement[],
  setting: Setting,
  within: readonly string[] = [],
): Promise<Clause[]> {
  const clauses: Clause[] = [];
  for (const statement of statements) {
    if ('error' in statement)
      throw new UserError(`In the contract, ${cited(statement)}: ${messageOf(statement.error)}`);
    clauses.push(...(await expand(statement, setting, within)));
  }
  return clauses;
}

async function expand(
  statement: Expectation,
  setting: Setting,
  within: readonly string[],
): Promise<Clause[]> {
  const { workspace } = setting;
  const pathOf = (file = ''): string => workspace.path(file, statement.place?.file);
  const included = argumentsFor(statement, meetsContract);
  if (included) {
    const path = pathOf(included.file);
    if (within.includes(path))
      throw new UserError(
        `The contract ${shownPath(path)} includes itself. Remove the sentence that closes the loop.`,
      );
    return clausesOf(await setting.readContract(path), setting, [...within, path]);
  }
  const sql = argumentsFor(statement, everyRowSatisfies);
  if (sql) return [{ ...statement, term: await termOf(workspace.session.engine, sql.condition) }];
  const fits = argumentsFor(statement, everyRowFits);
  if (!fits || (!fits.schema && fits.file === undefined)) return [statement];
  const schema = fits.schema ?? (await importExport(pathOf(fits.file), fits.name));
  if (!isSchema(schema)) return [statement];
  return [...schemaSentences(schema, statement), { ...statement, schema }];
}
