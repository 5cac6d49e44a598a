import type { Column } from './column.js';
import type { Cell } from './engine.js';
import type { Relation } from './relation.js';
import { firstRows, selectAll } from './selection.js';

/** An engine sets memory aside for each expression, so a query takes no more columns than this. */
const MOST_AT_ONCE = 2000;

export function inGroups<Item>(items: readonly Item[], size = MOST_AT_ONCE): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, group) =>
    items.slice(group * size, (group + 1) * size),
  );
}

/** The first rows of a relation of any width, each cell as its exact text. */
export async function firstRowsOfWide(relation: Relation, limit: number): Promise<Cell[][]> {
  const groups: Cell[][][] = [];
  for (const columns of inGroups<Column>(relation.columns))
    groups.push(await firstRows(selectAll(relation, columns), limit));
  return (groups[0] ?? []).map((_, row) => groups.flatMap((rows) => rows[row] ?? []));
}
