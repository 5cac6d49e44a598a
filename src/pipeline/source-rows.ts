// Rows from a plug-in or from standard input, which come as items and not as a file.
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { shownPath } from '../basics/file-errors.js';
import { messageOf, UserError } from '../basics/user-error.js';
import { quoted } from '../basics/wording.js';
import { isOwnTable } from '../engines/duckdb/reshaping.js';
import { readOptionsOf } from '../project/project.js';
import { placeOf } from '../project/user-module.js';
import { readFile } from '../sources/read-file.js';
import { loadColumns } from '../sources/rows.js';
import { columnsFrom } from '../table/columns-from-rows.js';
import type { Relation } from '../table/relation.js';
import { type Selection, selectAll } from '../table/selection.js';
import type { Source } from './pipeline.js';
import type { Run } from './run.js';
import { type SavedTable, TableWriter } from './saved-table.js';

/** A plug-in's rows, or lines of JSON, up to `--max-records`. */
export async function* itemsOf(run: Run, { plugIn, options = {} }: Source): AsyncGenerator {
  let left = run.options.maxRecords ?? Infinity;
  try {
    const items = plugIn
      ? await plugIn.rows(plugIn.options?.parse(options) ?? options)
      : createInterface({ input: process.stdin, crlfDelay: Infinity });
    for await (const item of items) {
      if (typeof item === 'string' && item.trim() === '') continue;
      yield item;
      if (--left <= 0) return;
    }
  } catch (error) {
    throw new UserError(
      `The source ${quoted(plugIn?.name ?? '-')} failed${placeOf(error)}: ${messageOf(error)}`,
    );
  }
}

/** `keep` gets the items as a table, while they can be read. */
export async function loadItems<Kept>(
  run: Run,
  source: Source,
  items: readonly unknown[],
  keep: (rows: Selection) => Promise<Kept>,
): Promise<Kept> {
  const { session } = run.setting.workspace;
  const path = join(run.scratch, `${crypto.randomUUID()}.jsonl`);
  let relation: Relation | undefined;
  try {
    if (source.plugIn) relation = await loadColumns(run.engine, columnsFrom(items), session.zone);
    else {
      writeFileSync(path, `${items.join('\n')}\n`);
      relation = await session
        .fresh(
          await readFile(run.engine, path, { ...readOptionsOf(session.project), ...source.read }),
        )
        .settled();
    }
    return await keep(selectAll(relation));
  } catch (error) {
    throw error instanceof UserError
      ? new UserError(error.message.replace(shownPath(path), 'the latest lines of standard input'))
      : error;
  } finally {
    rmSync(path, { force: true });
    if (relation && isOwnTable(relation.from))
      await run.engine.query(`DROP TABLE ${relation.from}`);
  }
}

const ITEMS_AT_ONCE = 10_000;

/** All of a source's items, in flat memory. */
export async function saveItems(run: Run, source: Source): Promise<SavedTable> {
  const writer = new TableWriter(run.engine, run.scratch);
  const items: unknown[] = [];
  const flush = (): Promise<void> => {
    const taken = items.splice(0);
    return loadItems(run, source, taken, (rows) => writer.add(rows, taken.length));
  };
  for await (const item of itemsOf(run, source))
    if (items.push(item) >= ITEMS_AT_ONCE) await flush();
  if (items.length > 0) await flush();
  return writer.finish();
}
