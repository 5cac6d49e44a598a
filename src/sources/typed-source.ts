import { fieldAt } from '../table/column.js';
import { aggregate } from '../table/engine.js';
import { type Relation, viewOf } from '../table/relation.js';
import { when } from '../table/sql.js';
import { exactText } from '../table/text-sql.js';
import { cutShortNote } from './limits.js';
import { type ReadOptions, zoneOf } from './read-options.js';
import { typeFields } from './typing/type-fields.js';
import { draftColumns } from './typing/typed-columns.js';

// The reading options, for a source whose columns have types of their own.

/** Applies `max-records`. */
export async function firstRowsOf(relation: Relation, options: ReadOptions): Promise<Relation> {
  const most = options['max-records'];
  if (most === undefined) return relation;
  const first = (count: number): string =>
    `(SELECT * FROM ${relation.from} AS rp_t LIMIT ${count})`;
  const { rows } = await aggregate(
    relation.engine,
    { rows: 'count(*)' },
    `${first(most + 1)} AS rp_t`,
  );
  if (Number(rows) <= most) return relation;
  return { ...relation, from: first(most), notes: [...relation.notes, cutShortNote(most)] };
}

/** Applies `missing` and `type`. A column that is given another type is read from its exact text. */
export async function withOptions(relation: Relation, options: ReadOptions): Promise<Relation> {
  const { engine, columns } = relation;
  const { dialect } = engine;
  const { missing = [] } = options;
  const drafts = draftColumns(
    columns.map(({ name }) => name),
    options,
  );
  const retyped = columns.map((column, index) => {
    const draft = drafts[index];
    return draft?.declared !== undefined && draft.declared !== column.type ? draft : undefined;
  });
  if (missing.length === 0 && !retyped.some(Boolean)) return relation;
  const markers = missing.map((marker) => dialect.text(marker)).join(', ');
  const select = columns.map((column, index) => {
    const text = exactText(dialect, column);
    const isKept = missing.length > 0 ? `trim(${text}, ' ') NOT IN (${markers})` : 'TRUE';
    return `${retyped[index] ? text : when(isKept, column.field)} AS ${fieldAt(index)}`;
  });
  // Numbers and dates are spelled plainly here, whatever the options say of text.
  const plain = draftColumns(
    columns.map(({ name }) => name),
    { type: options.type, missing },
  );
  return typeFields(engine, {
    from: `(SELECT ${select.join(', ')} FROM ${viewOf(relation, columns)} AS rp_t)`,
    columns: columns.map((column, index) =>
      retyped[index] ? ((column.type === 'text' ? drafts : plain)[index] ?? column) : column,
    ),
    zone: zoneOf(options),
    notes: relation.notes,
  });
}
