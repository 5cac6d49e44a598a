import { statSync } from 'node:fs';
import { UserError } from '../../basics/user-error.js';
import { quoted } from '../../basics/wording.js';
import type { Cell, Engine } from '../../table/engine.js';
import type { Relation } from '../../table/relation.js';
import { asUtf8 } from '../bytes/as-utf8.js';
import { decode } from '../bytes/decode.js';
import type { SourceFile } from '../bytes/source-file.js';
import { columnNames, notesOnNames } from '../column-names.js';
import { formatToRead } from '../formats.js';
import { holdRows } from '../hold-rows.js';
import { cutShortNote } from '../limits.js';
import { type ReadOptions, zoneOf } from '../read-options.js';
import { textRelation } from '../text-relation.js';
import { draftColumns, readingFor } from '../typing/typed-columns.js';
import { readingOfValues } from '../value-typing.js';
import { JsonTable } from './json-table.js';
import { type JsonRow, JsonScanner } from './scanner.js';

export function readJson(
  engine: Engine,
  file: SourceFile,
  options: ReadOptions,
): Promise<Relation> {
  return asUtf8(file, options, (text) => loadJson(engine, text, options));
}

/** One pass in flat memory, and a second only where a late row brings a new column. */
async function loadJson(engine: Engine, file: SourceFile, options: ReadOptions): Promise<Relation> {
  const { table, batches, notes } = openJson(file, options);
  let first = await batches.next();
  while (!first.done && first.value.length === 0) first = await batches.next();
  const width = table.columns.length;
  async function* whileTheyFit(): AsyncGenerator<Cell[][]> {
    if (!first.done) yield first.value;
    for await (const rows of batches) if (table.columns.length === width) yield rows;
  }
  const bytes = statSync(file.path).size;
  const loaded = await holdRows(engine, { width, bytes }, whileTheyFit());
  const held =
    table.columns.length === width
      ? loaded
      : await holdRows(
          engine,
          { width: table.columns.length, bytes },
          openJson(file, options).batches,
        );
  if (table.columns.length === 0 && table.rowCount > 0)
    throw new UserError(
      `The rows of ${file.name} have no columns. Each must be an object, such as {"id": 1}.`,
    );

  const named = columnNames(table.columns.map(({ key }) => key));
  const drafts = draftColumns(
    named.map(({ name }) => name),
    options,
  );
  const columns = table.columns.map(({ kinds, evidence }, index) => {
    const { name = '', declared } = drafts[index] ?? {};
    // JSON has no dates or times, and writes them as text.
    const reading = declared
      ? readingFor({ name, evidence, declared })
      : readingOfValues(kinds, evidence, ['date', 'time', 'timestamp']);
    return { name, reading };
  });
  return textRelation(engine, {
    ...held,
    columns,
    zone: zoneOf(options),
    notes: [...(file.notes ?? []), ...notesOnNames(named), ...notes()],
    isWritten: true,
  });
}

interface OpenJson {
  readonly table: JsonTable;
  readonly batches: AsyncGenerator<Cell[][], void>;
  readonly notes: () => string[];
}

function openJson({ path, name }: SourceFile, options: ReadOptions): OpenJson {
  const isLines = formatToRead(name) === 'jsonl';
  const scanner = new JsonScanner(name, options, isLines);
  const table = new JsonTable(name, options);
  const most = options['max-records'] ?? Infinity;
  const notes: string[] = [];
  const cellsOf = (rows: readonly JsonRow[]): Cell[][] => {
    const taken: Cell[][] = [];
    for (const row of rows) {
      if (table.rowCount === most) {
        notes.push(cutShortNote(most));
        break;
      }
      const cells = table.take(row);
      if (cells) taken.push(cells);
    }
    return taken;
  };
  async function* batches(): AsyncGenerator<Cell[][], void> {
    for await (const piece of decode(path)) {
      yield cellsOf(scanner.push(piece));
      if (notes.length > 0) return;
    }
    yield cellsOf(scanner.push('', true));
    if (scanner.isEmpty)
      throw new UserError(`${name} is empty. A table with no rows is written [].`);
    const inner = table.columns.find(({ kinds }) => kinds.has('nested'));
    if (inner && table.rowCount === 1 && !scanner.isArray && !isLines) {
      notes.push(
        `The file is one object, so it was read as one row. If the rows are in ${quoted(inner.key)}, save that array by itself.`,
      );
    }
  }
  return { table, batches: batches(), notes: () => [...table.notes, ...notes] };
}
