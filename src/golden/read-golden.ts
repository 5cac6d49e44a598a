import { requireFile, shownPath } from '../basics/file-errors.js';
import { readStored } from '../basics/stored-format.js';
import { UserError } from '../basics/user-error.js';
import { recordsOf } from '../sources/csv/records.js';
import { CsvTokenizer } from '../sources/csv/tokenizer.js';
import { readParquet } from '../sources/parquet.js';
import { DECLARABLE_TYPES } from '../sources/read-options.js';
import { textRelation } from '../sources/text-relation.js';
import { draftColumns, observe, readingFor } from '../sources/typing/typed-columns.js';
import type { Cell, Engine } from '../table/engine.js';
import type { Relation } from '../table/relation.js';
import { type Description, descriptionSchema, GOLDEN_VERSION, type GoldenFiles } from './golden-files.js';

const REMEDY = 'Restore it from git, or delete it and record it again.';
const UNESCAPED: Readonly<Record<string, string>> = { n: '\n', r: '\r' };

export async function readGolden(engine: Engine, files: GoldenFiles, zone: string): Promise<Relation> {
  const description = readStored(files.description, descriptionSchema, GOLDEN_VERSION, REMEDY);
  const path = files[description.data];
  requireFile(path);
  if (description.data === 'csv') return readExactCsv(engine, path, description, zone);
  const relation = await readParquet(engine, path, { 'time-zone': zone });
  const columns = relation.columns.map((column, index) => {
    const { type, untyped } = description.columns[index] ?? column;
    return { ...column, untyped, type: type === 'empty' ? type : column.type };
  });
  return { ...relation, columns };
}

/** Nothing is guessed or skipped: an empty line is a row whose one value is missing. */
async function readExactCsv(engine: Engine, path: string, { columns }: Description, zone: string): Promise<Relation> {
  const file = shownPath(path);
  const drafts = draftColumns(columns.map(({ name }) => name), {});
  const damaged = (line: number): UserError => new UserError(`${file} is damaged at line ${line}. ${REMEDY}`);
  const restore = (cell: Cell, index: number): Cell =>
    columns[index]?.escaped ? (cell?.replace(/\\(.)/g, (_, next: string) => UNESCAPED[next] ?? next) ?? null) : cell;
  async function* batches(): AsyncGenerator<Cell[][]> {
    for await (const records of recordsOf(path, new CsvTokenizer(',', file))) {
      const odd = records.find(({ cells }) => cells.length !== Math.max(columns.length, 1));
      if (odd) throw damaged(odd.line);
      const rows = records.filter(({ line }) => line > 1).map(({ cells }) => cells.map(restore));
      observe(drafts, rows);
      yield rows;
    }
  }
  const from = await engine.load(columns.length, batches());
  const typed = columns.map(({ name, type, untyped }, index) => {
    const declared = DECLARABLE_TYPES.find((each) => each === type && each !== 'text');
    const draft = drafts[index];
    return { name, reading: declared && draft ? readingFor({ ...draft, declared }) : { type, untyped } };
  });
  return textRelation(engine, { from, columns: typed, zone });
}
