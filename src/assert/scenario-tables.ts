import { UserError } from '../basics/user-error.js';
import type { Workspace } from '../project/workspace.js';
import type { Row, Table } from '../table/table.js';
import { ambient } from './ambient.js';
import { type TableInput, toTable } from './table-input.js';

function scenario(): Workspace {
  if (ambient.scenario) return ambient.scenario;
  throw new UserError(
    'No scenario is running. Call this inside a step, with rowproof/steps loaded.',
  );
}

/**
 * In a step of your own: the scenario's current table, or the one of this name.
 *
 * @example
 * Then('{word} is paid {int}', (id: string, salary: number) => assertPayslip(getTable(), id).hasSalary(salary));
 */
export function getTable<Shape = Row>(name?: string): Table<Shape> {
  return (name === undefined ? scenario().current : scenario().table(name)) as Table<Shape>;
}

/**
 * In a step of your own: names a table and makes it the scenario's current one.
 *
 * @example
 * Given('a day with no orders', () => setTable('orders', []));
 */
export async function setTable(name: string, table: TableInput): Promise<void> {
  const workspace = scenario();
  workspace.put(name, await toTable(workspace, table));
}
