import type { Workspace } from '../project/workspace.js';
import type { Condition } from '../sentences/comparison-slots.js';
import type { Column } from '../table/column.js';
import { meets, type Surroundings } from '../table/comparison-sql.js';
import type { Dialect } from '../table/dialect.js';
import type { Engine } from '../table/engine.js';
import { findColumn } from '../table/find-column.js';
import { underName, viewOf, type Relation } from '../table/relation.js';
import { all, surely, type Sql } from '../table/sql.js';

/** What one expectation sees while it is planned. It notes the columns used, so only those are read. */
export class Scope implements Surroundings {
  readonly used = new Set<Column>();
  /** The select list that puts columns under their own names, for a user's SQL. */
  readonly exposed: Sql[] = [];
  /** Never unknown. `TRUE` where the sentence has no `where`. */
  where: Sql = 'TRUE';

  constructor(
    readonly workspace: Workspace,
    readonly relation: Relation,
    /** The file that holds the sentence, if one does. */
    readonly file = workspace.file,
  ) {}

  get engine(): Engine {
    return this.relation.engine;
  }

  get dialect(): Dialect {
    return this.relation.engine.dialect;
  }

  column(name: string): Column {
    const column = findColumn(this.relation, name);
    this.used.add(column);
    return column;
  }

  columns(names: readonly string[] = []): Column[] {
    return names.map((name) => this.column(name));
  }

  everyColumn(): readonly Column[] {
    for (const column of this.relation.columns) this.used.add(column);
    return this.relation.columns;
  }

  expose(column: Column): void {
    this.used.add(column);
    this.exposed.push(underName(this.relation, column));
  }

  holds(conditions: readonly Condition[], role: 'check' | 'filter' = 'filter'): Sql {
    return all(
      conditions.map(({ column, comparison }) =>
        surely(meets(this, this.column(column), comparison, role)),
      ),
    );
  }

  path(given: string): string {
    return this.workspace.path(given, this.file);
  }

  /** A column of another table, and a table expression that has it. */
  async columnOf(table: string, name: string): Promise<{ column: Column; from: Sql }> {
    const relation = await this.workspace
      .table(table)
      .settled((known) => [findColumn(known, name)]);
    const column = findColumn(relation, name);
    return { column, from: viewOf(relation, [column]) };
  }
}
