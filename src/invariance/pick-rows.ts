import type { Workspace } from '../project/workspace.js';
import { type Relation, ROW } from '../table/relation.js';
import type { Sql } from '../table/sql.js';
import type { TableHandle } from '../table/table.js';

/** Some of a settled relation's rows, in the order of `rank`, with the same types. A NULL rank leaves a row out. */
export async function rowsBy(
  { session }: Workspace,
  relation: Relation,
  rank: Sql,
): Promise<TableHandle> {
  const { engine, rowNumber } = relation;
  const fields = [...new Set(relation.columns.map(({ field }) => field))].join(', ');
  const numbered = `(SELECT *, ${rowNumber} AS ${ROW} FROM ${relation.from} AS rp_t) AS rp_t`;
  const { from } = await engine.store(
    `SELECT ${fields} FROM ${numbered} WHERE ${rank} IS NOT NULL ORDER BY ${rank}, ${ROW}`,
  );
  return session.fresh({
    ...relation,
    from,
    rowNumber: engine.dialect.rowNumber,
    guess: undefined,
    costly: false,
  });
}

/** The rows with these numbers, in this order. */
export function rowsAt(
  workspace: Workspace,
  relation: Relation,
  rows: readonly number[],
): Promise<TableHandle> {
  return rowsBy(workspace, relation, `list_position([${rows.join(', ')}], ${ROW})`);
}

export function numbers(from: number, to: number): number[] {
  return Array.from({ length: Math.max(to - from + 1, 0) }, (_, index) => from + index);
}
