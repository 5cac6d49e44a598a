import type { Arbitrary } from 'fast-check';
import { newWorkspace } from './assert/ambient.js';
import { type TableInput, toTable } from './assert/table-input.js';
import { propose } from './contracts/proposal.js';
import { everyRowFits } from './expectations/catalogue/anything.js';
import { mayBeEmpty } from './expectations/catalogue/shape.js';
import type { RowSchema } from './expectations/row-schema.js';
import { DraftsArbitrary } from './generate/arbitrary.js';
import { shownRows } from './generate/drafts.js';
import { rowsOf } from './generate/javascript-rows.js';
import { cannotGenerate } from './generate/obstacles.js';
import { type Recipe, recipeOf } from './generate/recipe.js';
import { asAccepted } from './generate/schema-sentences.js';
import { settingFor } from './language/check.js';
import type { Row } from './table/table.js';

/** The path of a contract, or a zod schema for one row. */
export type Contract<Shape = Row> = string | RowSchema<Shape>;

export interface GenerateOptions {
  /** Real tables that a contract refers to, under the names that it uses. */
  readonly tables?: Readonly<Record<string, TableInput>>;
  /** The time that freshness is judged at. */
  readonly now?: Date;
}

type TablesOf<Contracts> = {
  [Name in keyof Contracts]: Contracts[Name] extends RowSchema<infer Shape> ? Shape[] : Row[];
};

/**
 * A fast-check arbitrary of tables that meet a contract. It leans to the edges, and shrinks within
 * the contract.
 *
 * @example
 * const staff = await anyTable<Staff>('contracts/staff.feature');
 * fc.assert(fc.property(staff, (rows) => pay(rows).length === rows.length));
 */
export async function anyTable<Shape = Row>(
  contract: Contract<Shape>,
  options?: GenerateOptions,
): Promise<Arbitrary<Shape[]>> {
  return (await anyTables({ table: contract }, options)).map(({ table }) => table as Shape[]);
}

/**
 * The same for several tables. Each may refer to those before it.
 *
 * @example
 * const shop = await anyTables({ customers: 'customers.feature', orders: 'orders.feature' });
 * fc.assert(fc.property(shop, ({ customers, orders }) => join(customers, orders).length === orders.length));
 */
export async function anyTables<Contracts extends Readonly<Record<string, Contract<unknown>>>>(
  contracts: Contracts,
  { tables = {}, now }: GenerateOptions = {},
): Promise<Arbitrary<TablesOf<Contracts>>> {
  const workspace = await newWorkspace();
  workspace.fixedTime = now ?? workspace.fixedTime;
  for (const [name, table] of Object.entries(tables))
    workspace.put(name, await toTable(workspace, table));
  const setting = settingFor(workspace);
  const recipes: Recipe[] = [];
  for (const [name, contract] of Object.entries(contracts)) {
    const statements =
      typeof contract === 'string'
        ? await setting.readContract(workspace.path(contract))
        : [
            propose(everyRowFits, { name: 'the schema', schema: contract }),
            propose(mayBeEmpty, {}),
          ];
    const recipe = await recipeOf(name, statements, setting, recipes);
    if (recipe.unsteered.length > 0)
      throw cannotGenerate(
        'Rows cannot be made to order for',
        recipe.unsteered,
        'Generate from a contract without that, and keep the tables that you want with checkTable and fc.pre.',
      );
    recipes.push(recipe);
  }
  return new DraftsArbitrary(recipes).map((drafts) => {
    const entries = drafts.map((draft) => {
      const contract = contracts[draft.name] ?? '';
      const rows = rowsOf(draft.recipe.fields, shownRows(draft));
      return [
        draft.name,
        typeof contract === 'string' ? rows : rows.map((row) => asAccepted(contract, row)),
      ];
    });
    return Object.fromEntries(entries) as TablesOf<Contracts>;
  });
}
