import { counted, quoted } from '../../basics/wording.js';
import { PLACE } from '../../contracts/stored-copy.js';
import { isCategory, type Profile } from '../../contracts/suggest/profile.js';
import { type Column, familyOf, isExact, MOST_DIGITS } from '../../table/column.js';
import { Decimal, digitsOf } from '../../table/decimal.js';
import type { Dialect } from '../../table/dialect.js';
import type { Relation } from '../../table/relation.js';
import { type Sql, when } from '../../table/sql.js';
import { writtenText } from '../../table/text-sql.js';
import type { Link } from './links.js';
import {
  type Change,
  chosenBy,
  inFirstRow,
  withChange,
  withCopies,
  withoutRows,
  withSwapped,
} from './mutant.js';

export const FAULT_KINDS = [
  'lost',
  'doubled',
  'cut-off',
  'dropped',
  'emptied',
  'constant',
  'swapped',
  'scaled',
  'negated',
  'new-category',
  'case',
  'whitespace',
  'day-month',
  'stale',
  'orphan',
] as const;

export type FaultKind = (typeof FAULT_KINDS)[number];

/** One thing that goes wrong with deliveries. */
export interface Fault {
  readonly kind: FaultKind;
  /** `null` for a fault of whole rows. */
  readonly column: string | null;
  /** For `swapped`, the other column. */
  readonly other?: string;
  readonly message: string;
  /** Takes a stored copy. Nothing where the fault would change nothing. */
  inject(relation: Relation): Promise<Relation | undefined>;
}

export function rowFaults(rows: number, seed: number): Fault[] {
  const some = `${chosenBy(seed, 0.1)} OR ${PLACE} = ${1 + (seed % rows)}`;
  const fault = (
    kind: FaultKind,
    message: string,
    make: (relation: Relation) => Relation,
  ): Fault => ({
    kind,
    column: null,
    message,
    inject: (relation) => Promise.resolve(make(relation)),
  });
  const kept = Math.floor(rows / 2);
  return [
    fault('lost', 'about one row in ten is lost', (relation) => withoutRows(relation, some)),
    fault('doubled', 'about one row in ten comes twice', (relation) => withCopies(relation, some)),
    fault('cut-off', `the table ends after ${counted(kept, 'row')}`, (relation) =>
      withoutRows(relation, `${PLACE} > ${kept}`),
    ),
  ];
}

type Edit = readonly [kind: FaultKind, message: string, change: (relation: Relation) => Change];

/** The rest of the column stays as it is. At least one row with a value is among those that change. */
function inSomeRows(
  column: Column,
  seed: number,
  share: number,
  value: Sql,
  written = value,
): (relation: Relation) => Change {
  return (relation) => {
    const isChosen = `${column.value} IS NOT NULL AND (${chosenBy(seed, share)} OR ${PLACE} = ${inFirstRow(relation, column, PLACE)})`;
    const either = (changed: Sql, old: Sql): Sql =>
      `CASE WHEN ${isChosen} THEN ${changed} ELSE ${old} END`;
    return {
      value: either(value, column.value),
      written: either(written, writtenText(relation.engine.dialect, column)),
    };
  };
}

function numberEdits({ column, low = '0', high = '0' }: Profile, dialect: Dialect): Edit[] {
  const { scale = 0 } = column;
  const digits = Math.max(...[low, high].map((end) => digitsOf(new Decimal(end)).digits)) + 2;
  if (isExact(column) && digits + scale > MOST_DIGITS) return [];
  const widened = (number: Sql): Sql =>
    isExact(column) ? dialect.exact(number, digits, scale) : number;
  const times = (factor: number) => (): Change => {
    // Adding 0 turns a float's -0 into 0.
    const value = widened(`${widened(column.value)} * ${factor} + 0`);
    return { value, written: dialect.spell(value, column), type: { ...column, digits } };
  };
  return [
    ['scaled', 'is 100 times as large', times(100)],
    ['negated', 'has the wrong sign', times(-1)],
  ];
}

function timeEdits({ column }: Profile, dialect: Dialect): Edit[] {
  const { value, written } = column;
  const spelled = dialect.spell(value, column);
  const part = (start: number, length: number): Sql => `substr(${spelled}, ${start}, ${length})`;
  const swapped = `${part(1, 5)} || ${part(9, 2)} || '-' || ${part(6, 2)} || ${part(11, 40)}`;
  const earlier = dialect.addMinutes(value, String(-365 * 24 * 60), column);
  const changed = (text: Sql) => (): Change => ({
    value: `coalesce(${dialect.parse(text, column)}, ${value})`,
    written,
  });
  return [
    ['day-month', 'has day and month swapped, wherever that gives a date', changed(swapped)],
    ['stale', 'is a year old', changed(dialect.spell(earlier, { type: 'timestamp' }))],
  ];
}

/** A value that is above all of these, and so is none of them. */
function strayValue(
  column: Column,
  dialect: Dialect,
  greatest: string,
): [value: Sql, written: Sql] {
  const text = dialect.text(
    column.type === 'text' ? `${greatest}0` : new Decimal(greatest).plus(1).toFixed(),
  );
  return [dialect.parse(text, column), text];
}

function editsOf(profile: Profile, dialect: Dialect, seed: number, link?: Link): Edit[] {
  const { column, common, high = '0' } = profile;
  const { value } = column;
  const family = familyOf(column);
  const edits: Edit[] = [
    [
      'emptied',
      'is always missing',
      () => ({ value: when('FALSE', "''"), type: { type: 'empty' } }),
    ],
  ];
  if (family === 'nested' || family === 'binary' || profile.present === 0) return edits;
  edits.push([
    'constant',
    'has its first value in every row that has one',
    (relation) => ({
      value: when(`${value} IS NOT NULL`, inFirstRow(relation, column, value)),
      written: inFirstRow(relation, column, writtenText(dialect, column)),
    }),
  ]);
  if (family === 'number') edits.push(...numberEdits(profile, dialect));
  if (family === 'moment') edits.push(...timeEdits(profile, dialect));
  if (isCategory(profile) && !link) {
    const isTaken = common.some((each) => each.value.text === 'other');
    const [fresh, written] =
      family === 'text'
        ? [dialect.text(isTaken ? 'something new' : 'other')]
        : strayValue(column, dialect, high);
    edits.push([
      'new-category',
      'has a new value in a few rows',
      inSomeRows(column, seed, 0.02, fresh, written),
    ]);
  }
  if (family === 'text') {
    const recased = `CASE WHEN ${value} = upper(${value}) THEN lower(${value}) ELSE upper(${value}) END`;
    edits.push(
      ['case', 'is in another case in some rows', inSomeRows(column, seed, 0.1, recased)],
      [
        'whitespace',
        'ends in a space in some rows',
        inSomeRows(column, seed, 0.1, `${value} || ' '`),
      ],
    );
  }
  if (link) {
    const orphan = strayValue(column, dialect, link.greatest);
    edits.push([
      'orphan',
      `has a value that ${quoted(link.table)} lacks in a few rows`,
      inSomeRows(column, seed, 0.02, ...orphan),
    ]);
  }
  return edits;
}

export function columnFaults(
  { columns, engine }: Relation,
  profile: Profile,
  seed: number,
  link?: Link,
): Fault[] {
  const { column } = profile;
  const { name } = column;
  const fault = (kind: FaultKind, message: string, inject: Fault['inject']): Fault => ({
    kind,
    column: name,
    message: `${quoted(name)} ${message}`,
    inject,
  });
  const dropped = fault('dropped', 'is not there', (relation) =>
    Promise.resolve(
      columns.length > 1
        ? { ...relation, columns: columns.filter((each) => each !== column) }
        : undefined,
    ),
  );
  const next = columns
    .slice(columns.indexOf(column) + 1)
    .find((each) => familyOf(each) === familyOf(column));
  const swapped = next && {
    ...fault('swapped', `and ${quoted(next.name)} are swapped`, (relation) =>
      withSwapped(relation, column, next),
    ),
    other: next.name,
  };
  const edited = editsOf(profile, engine.dialect, seed, link).map(([kind, message, change]) =>
    fault(kind, message, (relation) => withChange(relation, column, change(relation))),
  );
  return [dropped, ...(swapped ? [swapped] : []), ...edited];
}
