import { shownPath } from '../../basics/file-errors.js';
import { UserError } from '../../basics/user-error.js';
import { describeValue, kindOf, spell, type ValueKind } from '../../table/columns-from-rows.js';
import type { Cell, Engine } from '../../table/engine.js';
import type { Relation } from '../../table/relation.js';
import { type ReadOptions, zoneOf } from '../read-options.js';
import { textRelation } from '../text-relation.js';
import { Evidence } from '../typing/evidence.js';
import { draftColumns, readingFor } from '../typing/typed-columns.js';
import { readingOfValues } from '../value-typing.js';
import { jsonItems } from './json-rows.js';

type JsonRow = Record<string, unknown>;

/** Two passes in flat memory: one finds the columns and their types, and one loads the rows. */
export async function readJson(
  engine: Engine,
  path: string,
  options: ReadOptions,
): Promise<Relation> {
  const found = new Map<string, { kinds: Set<ValueKind>; evidence: Evidence }>();
  for await (const rows of jsonRows(path)) {
    for (const [name, value] of rows.flatMap((row) => Object.entries(row))) {
      const column = found.get(name) ?? {
        kinds: new Set(),
        evidence: new Evidence(options.missing),
      };
      found.set(name, column);
      const kind = kindOf(value);
      if (!kind) continue;
      column.kinds.add(kind);
      column.evidence.add(spell(value, kind));
    }
  }
  const names = [...found.keys()];
  const drafts = draftColumns(names, options);
  const columns = [...found].map(([name, { kinds, evidence }], index) => {
    const declared = drafts[index]?.declared;
    // JSON has no dates or times, and writes them as text.
    const reading = declared
      ? readingFor({ name, evidence, declared })
      : readingOfValues(kinds, evidence, ['date', 'time', 'timestamp']);
    return { name, reading };
  });
  async function* cells(): AsyncGenerator<Cell[][]> {
    for await (const rows of jsonRows(path)) {
      yield rows.map((row) =>
        names.map((name) => (Object.hasOwn(row, name) ? cellOf(row[name]) : null)),
      );
    }
  }
  const from = await engine.load(names.length, cells());
  return textRelation(engine, { from, columns, zone: zoneOf(options), isWritten: true });
}

async function* jsonRows(path: string): AsyncGenerator<JsonRow[]> {
  let count = 0;
  for await (const items of jsonItems(path)) {
    yield items.map((item) => {
      count++;
      const what = describeValue(item);
      if (what === 'an object') return item as JsonRow;
      throw new UserError(
        `${shownPath(path)}, row ${count}, is ${what}. Each row must be an object, such as {"id": 1}.`,
      );
    });
  }
}

function cellOf(value: unknown): Cell {
  const kind = kindOf(value);
  return kind ? spell(value, kind) : null;
}
