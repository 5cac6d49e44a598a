import { randomInt, randomUUID } from 'node:crypto';
import { DuckDb } from '../engines/duckdb/engine.js';
import { locate } from '../sources/locate.js';
import { identityOf, readFile } from '../sources/read-file.js';
import { type ReadOptions, zoneOf } from '../sources/read-options.js';
import { requireDeclaredColumns } from '../sources/typing/typed-columns.js';
import type { Engine } from '../table/engine.js';
import type { Relation } from '../table/relation.js';
import { TableHandle } from '../table/table.js';
import { maskOf } from './mask.js';
import { type Project, readOptionsOf } from './project.js';

const DEFAULT_TIMEOUT = 30_000;

export interface SessionOptions {
  /** Accept changed goldens. */
  readonly update?: boolean;
  readonly now?: Date;
}

/** What one run shares: its engine, its seed and clock, and the tables that it has made. */
export class Session {
  readonly seed: number;
  readonly now: Date;
  readonly update: boolean;
  /** Every file that the run's results rest on. */
  readonly inputs = new Set<string>();
  /** What each `When` yielded, in order, and the feature that it stands in. */
  readonly results: { readonly file?: string; readonly table: TableHandle }[] = [];
  readonly #tables = new Map<string, Promise<TableHandle>>();
  readonly #closers: (() => void)[] = [];

  constructor(
    readonly project: Project,
    readonly engine: Engine,
    { update = false, now = new Date() }: SessionOptions = {},
  ) {
    this.seed = project.settings.seed ?? randomInt(2 ** 31);
    this.now = now;
    this.update = update;
  }

  static async open(project: Project, options?: SessionOptions): Promise<Session> {
    return new Session(project, await DuckDb.open(project.settings), options);
  }

  get zone(): string {
    return zoneOf(this.project.settings);
  }

  get timeout(): number {
    return this.project.settings.timeout ?? DEFAULT_TIMEOUT;
  }

  /** `given` are options for this one table, on top of the project's. */
  async readFile(path: string, given: ReadOptions = {}): Promise<TableHandle> {
    const shared = readOptionsOf(this.project);
    const options = { ...shared, ...given, type: { ...shared.type, ...given.type } };
    const located = await locate(path);
    const table = await this.once(identityOf(path, located, options), () =>
      readFile(this.engine, path, options, located),
    );
    for (const file of located.files) this.inputs.add(file);
    requireDeclaredColumns(
      table.relation.columns.map(({ name }) => name),
      given,
    );
    return table;
  }

  /** Makes the table of this identity, unless the run has made it already. */
  once(identity: string, make: () => Promise<Relation>): Promise<TableHandle> {
    const table =
      this.#tables.get(identity) ??
      make().then((relation) => new TableHandle(relation, identity, maskOf(this.project)));
    this.#tables.set(identity, table);
    return table;
  }

  /** A table that is taken to equal no other. */
  fresh(relation: Relation): TableHandle {
    return new TableHandle(relation, randomUUID(), maskOf(this.project));
  }

  onClose(close: () => void): void {
    this.#closers.push(close);
  }

  close(): void {
    for (const close of this.#closers.splice(0)) close();
    this.engine.close();
  }
}
