import { shownPath } from '../../basics/file-errors.js';
import { UserError } from '../../basics/user-error.js';
import type { Cell } from '../../table/engine.js';
import { columnNames } from '../column-names.js';
import type { ReadOptions } from '../read-options.js';
import { type ColumnDraft, draftColumns, observe } from '../typing/typed-columns.js';
import { CsvBody } from './body.js';
import { findDelimiter } from './delimiter.js';
import { isBlank, recordsOf } from './records.js';
import { type CsvRecord, CsvTokenizer } from './tokenizer.js';

/** A text file whose header has been read. */
export interface OpenCsv {
  readonly delimiter: string;
  readonly newlines: ReadonlySet<string>;
  readonly headerNotes: readonly string[];
  /** Their evidence grows as `batches` is consumed. */
  readonly drafts: readonly ColumnDraft[];
  readonly body: CsvBody;
  readonly batches: AsyncGenerator<Cell[][]>;
}

export async function openCsv(path: string, options: ReadOptions): Promise<OpenCsv> {
  const file = shownPath(path);
  const delimiter = options.delimiter ?? (await findDelimiter(path));
  const tokenizer = new CsvTokenizer(delimiter, file);
  const records = recordsOf(path, tokenizer);
  const [header, ...first] = await fromHeader(records);
  if (!header)
    throw new UserError(`${file} is empty. A table needs at least a line of column names.`);

  const { names, notes } = columnNames(header.cells);
  const drafts = draftColumns(names, options);
  const body = new CsvBody(header, file);
  const rowsOf = (batch: readonly CsvRecord[]): Cell[][] => {
    const rows = body.rowsOf(batch);
    observe(drafts, rows);
    return rows;
  };
  async function* batches(): AsyncGenerator<Cell[][]> {
    try {
      yield rowsOf(first);
      for await (const batch of records) yield rowsOf(batch);
    } finally {
      await records.return(undefined);
    }
  }
  return {
    delimiter,
    newlines: tokenizer.newlines,
    headerNotes: notes,
    drafts,
    body,
    batches: batches(),
  };
}

/** The header, and the records that arrived with it. */
async function fromHeader(records: AsyncGenerator<CsvRecord[]>): Promise<CsvRecord[]> {
  for (let next = await records.next(); !next.done; next = await records.next()) {
    const at = next.value.findIndex((record) => !isBlank(record));
    if (at >= 0) return next.value.slice(at);
  }
  return [];
}
