import { suggestion } from '../basics/nearest.js';
import { UserError } from '../basics/user-error.js';
import { quoted } from '../basics/wording.js';
import { byName } from '../table/find-column.js';
import type { TableHandle } from '../table/table.js';
import type { Session } from './session.js';
import { resolvePath } from './variables.js';

/** The state that sentences act on and read: the named tables, the current one, the clock and seed. */
export class Workspace {
  readonly tables = new Map<string, TableHandle>();
  seed: number;
  /** Accept changed goldens. */
  update: boolean;
  /** Set where a sentence has fixed the clock. */
  fixedTime?: Date;
  #current?: TableHandle;

  constructor(
    readonly session: Session,
    /** The file that holds the sentences, if one does. */
    readonly file?: string,
  ) {
    this.seed = session.seed;
    this.update = session.update;
  }

  get now(): Date {
    return this.fixedTime ?? this.session.now;
  }

  get current(): TableHandle {
    if (this.#current) return this.#current;
    throw new UserError(
      'There is no table yet. Begin with a step such as: Given the table "orders" from "orders.csv"',
    );
  }

  /** Names a table and makes it the current one. */
  put(name: string, table: TableHandle): void {
    this.tables.set(name, table);
    this.#current = table;
  }

  lookAt(name: string): void {
    this.#current = this.table(name);
  }

  table(name: string): TableHandle {
    const found = byName(
      [...this.tables].map(([known, table]) => ({ name: known, table })),
      name,
    );
    if (found) return found.table;
    throw new UserError(
      `There is no table ${quoted(name)}. ${suggestion(name, [...this.tables.keys()], 'tables')}`,
    );
  }

  path(given: string, givenIn = this.file): string {
    return resolvePath(this.session.project, given, givenIn);
  }
}
