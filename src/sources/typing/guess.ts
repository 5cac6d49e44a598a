import { isDeepStrictEqual } from 'node:util';
import type { Column } from '../../table/column.js';
import type { Dialect } from '../../table/dialect.js';
import { type Engine, type Scalar, toCell } from '../../table/engine.js';
import type { Relation, Verification } from '../../table/relation.js';
import { all, countWhere, type Sql } from '../../table/sql.js';
import { textRelation } from '../text-relation.js';
import { misfit } from './reading-sql.js';
import { type Reading, readingOf } from './reading.js';
import { type ColumnDraft, readingFor } from './typed-columns.js';

/** A file that the engine scans, and the evidence from its first rows. */
export interface Sampled {
  readonly engine: Engine;
  readonly from: Sql;
  readonly drafts: readonly ColumnDraft[];
  readonly zone: string;
  readonly notes: readonly string[];
  /** `""` is missing, even in a text column. */
  readonly emptyIsMissing?: boolean;
  /** The notes on the whole file's form; nothing if a scan would misread it. */
  readonly survey?: Promise<readonly string[] | undefined>;
  readonly reread: () => Promise<Relation>;
}

interface Proof {
  /** The fields whose readings hold for every row. */
  readonly fields: ReadonlySet<Sql>;
  /** The file parses to its end, and has no blank rows. */
  readonly form: boolean;
  /** A column that seems never to be blank. If it never is, no row is, and only it need be read. */
  readonly sentinel?: number;
}

/**
 * A scan that verifies a guess also brings back a few cells that break it. They join the evidence,
 * and the next guess is made by the same rules as the first.
 */
export function guessedRelation(sampled: Sampled, sentinel?: number): Relation {
  return relationWith(sampled, { fields: new Set(), form: false, sentinel });
}

/** The same for fields whose form is not in doubt, only their types. */
export function guessedTypes(sampled: Sampled): Relation {
  return relationWith(sampled, { fields: new Set(), form: true });
}

/** A declared type that the cells so far do not fit may yet fit once a later cell settles their spelling. */
export function awaitsMore({ declared, evidence }: ColumnDraft): boolean {
  if (declared === undefined || declared === 'text') return false;
  const { numberDoubt, dateDoubt } = readingOf(evidence);
  return (numberDoubt ?? dateDoubt) !== undefined;
}

function relationWith(sampled: Sampled, proof: Proof): Relation {
  const columns = sampled.drafts.map((draft) => ({
    name: draft.name,
    reading: readingFor(draft, sampled.emptyIsMissing),
  }));
  const relation = textRelation(sampled.engine, { ...sampled, columns, isWritten: true });
  const verify = (used: readonly Column[]): Verification | undefined => {
    const fields = new Set(used.map(({ field }) => field));
    const doubts = sampled.drafts.flatMap((draft, index) => {
      const [column, reading] = [relation.columns[index], columns[index]?.reading];
      if (!column || !reading || proof.fields.has(column.field)) return [];
      // A declared type must hold whether or not anything uses the column.
      const isClaimed = draft.declared !== undefined && draft.declared !== 'text';
      return isClaimed || fields.has(column.field) ? [{ draft, column, reading }] : [];
    });
    return doubts.length === 0 && proof.form
      ? undefined
      : verification(sampled, proof, relation, doubts);
  };
  return { ...relation, costly: true, guess: { verify, reread: sampled.reread } };
}

interface Doubt {
  readonly draft: ColumnDraft;
  readonly column: Column;
  readonly reading: Reading;
}

/** Those misfits that are likeliest to settle the type at once. */
function witnesses(dialect: Dialect, cell: Sql): Sql[] {
  const longest = dialect.valueAtMost(cell, `length(${cell})`);
  const finest = dialect.valueAtMost(cell, `length(split_part(${cell}, '.', 2))`);
  return [`min(${cell})`, `max(${cell})`, longest, finest];
}

function verification(
  sampled: Sampled,
  proof: Proof,
  relation: Relation,
  doubts: readonly Doubt[],
): Verification {
  const { dialect } = sampled.engine;
  const watched = relation.columns.filter(
    (_, index) => !proof.form && index === (proof.sentinel ?? index),
  );
  const isBlankRow = proof.form
    ? 'FALSE'
    : all(watched.map(({ field }) => `coalesce(ltrim(${field}, ' '), '') = ''`));
  const misfitOf = ({ column }: Doubt): Sql => `${column.field}_misfit`;

  async function conclude([blankRows, ...found]: readonly Scalar[]): Promise<{
    relation: Relation;
    held: boolean;
  }> {
    const notes = await (sampled.survey ?? sampled.notes);
    if (!notes) return { relation: await sampled.reread(), held: false };
    const hasBlankRows = Number(blankRows) > 0;
    const canWatchMore = watched.length < relation.columns.length;
    if (hasBlankRows && !canWatchMore) return { relation: await sampled.reread(), held: false };
    const fields = new Set(proof.fields);
    let held = !hasBlankRows;
    const each = found.length / doubts.length;
    for (const [index, { draft, column, reading }] of doubts.entries()) {
      const cells = found.slice(index * each, (index + 1) * each).map(toCell);
      if (cells.every((cell) => cell === null)) {
        fields.add(column.field);
        continue;
      }
      for (const cell of cells) draft.evidence.add(cell);
      // With nothing learned, another scan would end the same way.
      if (
        awaitsMore(draft) ||
        isDeepStrictEqual(readingFor(draft, sampled.emptyIsMissing), reading)
      )
        return { relation: await sampled.reread(), held: false };
      held = false;
    }
    return { relation: relationWith({ ...sampled, notes }, { fields, form: !hasBlankRows }), held };
  }

  return {
    columns: [...doubts.map(({ column }) => column), ...watched],
    select: doubts.map(
      (doubt) => `${misfit(dialect, doubt.column, doubt.reading)} AS ${misfitOf(doubt)}`,
    ),
    aggregates: [
      countWhere(isBlankRow),
      ...doubts.flatMap((doubt) => witnesses(dialect, misfitOf(doubt))),
    ],
    conclude,
  };
}
