import { suggestion } from '../basics/nearest.js';
import { UserError } from '../basics/user-error.js';
import { quoted } from '../basics/wording.js';
import type { Machine } from '../hardware/machine.js';
import { byName } from '../table/find-column.js';
import { parseTime } from '../table/moment.js';
import type { TableHandle } from '../table/table.js';
import type { Session } from './session.js';
import { resolvePath } from './variables.js';

/** The state that sentences act on and read: the named tables, the current one, the clock and seed. */
export class Workspace {
  readonly tables = new Map<string, TableHandle>();
  seed: number;
  /** Accept changed goldens. */
  update: boolean;
  /** Set where a sentence or a setting has fixed the clock. */
  fixedTime?: Date;
  /** Set where a sentence has described the machine that the `When` steps run on. */
  machine?: Machine;
  /** Makes transforms run again, although the run already has their results. */
  afresh = false;
  #current?: TableHandle;

  constructor(
    readonly session: Session,
    /** The file that holds the sentences, if one does. */
    readonly file?: string,
  ) {
    this.seed = session.seed;
    this.update = session.update;
    const { now } = session.project.settings;
    if (now !== undefined) this.fixedTime = parseTime(now, session.zone);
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

  /** Takes the table that a `When` yields. */
  yields(table: TableHandle): void {
    this.put('result', table);
    this.session.results.push({ file: this.file, table });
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
