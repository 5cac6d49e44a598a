import { UserError } from '../basics/user-error.js';
import { quoted } from '../basics/wording.js';
import { findColumn } from '../table/find-column.js';
import { type Relation, ROW } from '../table/relation.js';
import { selectAll, type Selection } from '../table/selection.js';
import { exactText } from '../table/text-sql.js';
import { numbered, rowsWhere } from '../transforms/stock/building.js';
import { stacked } from '../transforms/stock/stacking.js';
import { countRows, stored, type StoredRelation } from '../transforms/stock/storing.js';
import type { Stage, Work } from './pipeline.js';
import type { Run } from './run.js';
import { applyStock } from './stage-work.js';

/** Rows in the engine, with their count. */
export type Chunk = Relation & { readonly rows: number };

/** The engine's tables of one chunk's journey, which go together at its end. */
export class Arena {
  readonly #tables = new Set<StoredRelation>();

  async store(selection: Selection): Promise<Chunk & StoredRelation> {
    const table = await stored(selection);
    const chunk = { ...table, rows: await countRows(table) };
    this.#tables.add(chunk);
    return chunk;
  }

  adopt(table?: StoredRelation): void {
    if (table) this.#tables.add(table);
  }

  spare(table?: StoredRelation): void {
    if (table) this.#tables.delete(table);
  }

  async clear(): Promise<void> {
    await Promise.all([...this.#tables].map((table) => table.drop()));
    this.#tables.clear();
  }
}

/** What a stock transform remembers of earlier chunks. It is never changed, so a retry can go back to it. */
export interface Memory {
  /** How many rows it has taken. */
  readonly taken: number;
  readonly carried?: Chunk & StoredRelation;
}

export async function stockOnChunk(
  run: Run,
  stage: Stage,
  work: Extract<Work, { kind: 'stock' }>,
  { chunk, memory, isLast, arena }: { chunk: Chunk; memory: Memory; isLast: boolean; arena: Arena },
): Promise<{ output: Chunk; memory: Memory }> {
  const { carry } = work.stock;
  const taken = memory.taken + chunk.rows;
  const apply = async (input: Relation, carried = 0): Promise<Chunk> =>
    arena.store(await applyStock(run, stage, work, input, { offset: memory.taken, carried }));
  const all = memory.carried ? await arena.store(selectAll(stacked(memory.carried, chunk))) : chunk;
  if (!carry || all.shapeless) return { output: await apply(all), memory: { taken } };
  const keeps = carry.keeps(all, work.options);
  const carried = await arena.store(rowsWhere(all, keeps));
  if (carry.kind === 'overlap')
    return { output: await apply(all, memory.carried?.rows), memory: { taken, carried } };
  if (memory.carried?.rows)
    await requireNoLateRow(
      all,
      carry.groupOf?.(all, work.options) ?? 'NULL',
      carry.sortedBy?.(work.options) ?? '',
    );
  const closed = isLast ? all : await arena.store(rowsWhere(all, `NOT (${keeps})`));
  return { output: await apply(closed), memory: { taken, carried } };
}

/** The first row is a carried one, and so of the earliest group that is still open. */
async function requireNoLateRow(all: Relation, group: string, time: string): Promise<void> {
  const column = findColumn(all, time);
  const open = `(SELECT ${group} FROM ${numbered(all)} WHERE ${ROW} = 1)`;
  const [late] = await all.engine.query(
    `SELECT ${exactText(all.engine.dialect, column)} FROM ${selectAll(all).source} WHERE ${group} < ${open} LIMIT 1`,
  );
  if (!late) return;
  throw new UserError(
    `A row with ${quoted(column.name)} of ${String(late[0])} came after its bucket was closed. Rows that arrive one by one must be in order of time; stream mode sorts them first.`,
  );
}
