import { type Column, fieldAt } from '../../table/column.js';
import { type Engine, toCell } from '../../table/engine.js';
import type { Relation } from '../../table/relation.js';
import type { Sql } from '../../table/sql.js';
import { TableHandle } from '../../table/table.js';
import { textRelation } from '../text-relation.js';
import { awaitsMore, guessedTypes } from './guess.js';
import { type ColumnDraft, draftColumns, observe, readingFor } from './typed-columns.js';

const SAMPLE_ROWS = 1000;
/** Verifying more columns than this in one query is slower than looking at every cell. */
const MOST_COLUMNS = 200;

export interface Fields {
  readonly from: Sql;
  /** For each field: its finished column, or a draft if it holds text that is still to be typed. */
  readonly columns: readonly (Column | ColumnDraft)[];
  readonly zone: string;
  readonly notes: readonly string[];
}

const isDraft = (column: Column | ColumnDraft): column is ColumnDraft => 'evidence' in column;

/** Types text that is in the engine already, by the rules for a text file. The types are proven. */
export async function typeFields(engine: Engine, fields: Fields): Promise<Relation> {
  const { from, columns, zone, notes } = fields;
  const open = columns.filter(isDraft);
  const select = columns.flatMap((column, index) => (isDraft(column) ? [fieldAt(index)] : []));
  const query = `SELECT ${select.join(', ')} FROM ${from} AS rp_t`;
  const drafts = columns.flatMap((column) =>
    isDraft(column) ? column : draftColumns([column.name], {}),
  );
  const asObserved = (): Relation =>
    textRelation(engine, {
      from,
      columns: drafts.map((draft) => ({ name: draft.name, reading: readingFor(draft) })),
      zone,
      notes,
      isWritten: true,
    });
  const reread = async (): Promise<Relation> => {
    for await (const rows of engine.stream(query))
      observe(
        open,
        rows.map((row) => row.map(toCell)),
      );
    return asObserved();
  };
  const settle = async (): Promise<Relation> => {
    const sample = open.length > 0 ? await engine.query(`${query} LIMIT ${SAMPLE_ROWS}`) : [];
    observe(
      open,
      sample.map((row) => row.map(toCell)),
    );
    if (sample.length < SAMPLE_ROWS) return asObserved();
    if (open.length > MOST_COLUMNS || open.some(awaitsMore)) return reread();
    const guessed = new TableHandle(
      guessedTypes({ engine, from, drafts, zone, notes, reread }),
      '',
    );
    return guessed.settled((relation) =>
      relation.columns.filter(({ field }) => select.includes(field)),
    );
  };
  const typed = await settle();
  return {
    ...typed,
    guess: undefined,
    columns: typed.columns.map((column, index) => {
      const given = columns[index];
      return given && !isDraft(given) ? given : column;
    }),
  };
}
