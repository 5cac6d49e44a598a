import { nearest } from '../../basics/nearest.js';
import { UserError } from '../../basics/user-error.js';
import { counted, listed, quoted } from '../../basics/wording.js';
import { comparison } from '../../sentences/comparison-slots.js';
import { toComparison } from '../../sentences/inputs.js';
import { columns, count, flag, named, type Slot } from '../../sentences/slot.js';
import type { Comparison } from '../../table/comparison.js';
import { byName } from '../../table/find-column.js';
import type { Relation } from '../../table/relation.js';
import { countWhere } from '../../table/sql.js';
import { define, verdict } from '../definition.js';
import type { ColumnName, NumberComparison, OtherTable } from '../method-types.js';
import { exactly, satisfies } from '../observed.js';
import { type Finding, measure } from '../probe.js';

const topic = 'Shape';

const howMany: Slot<Comparison> = {
  ...comparison,
  read: (given) => comparison.read(given.replace(/^exactly\s+/i, '').replace(/^no$/i, '0')),
  pattern: `(?:no|(?:exactly\\s+|at\\s+least\\s+|at\\s+most\\s+|above\\s+|below\\s+)?${count.pattern}|between\\s+${count.pattern}\\s+and\\s+${count.pattern})`,
  shown: '(N|at least N|at most N|between N and N)',
};

function judgeCount(found: number, noun: string, wanted: Comparison): Finding {
  return verdict(satisfies(exactly(found), wanted), `it has ${counted(found, noun)}`, {
    observed: String(found),
  });
}

export const rowCount = define({
  topic,
  sentence: 'it has {wanted} row(s)',
  args: { wanted: howMany },
  meaning: 'The number of rows.',
  example: 'it has at least 1 row',
  endings: 'measure',
  methods: {
    table: { hasRowCount: (_, wanted: NumberComparison) => ({ wanted: toComparison(wanted) }) },
  },
  plan: ({ wanted }, { where }) =>
    measure({
      aggregates: { rows: countWhere(where) },
      judge: ({ rows }) => judgeCount(Number(rows), 'row', wanted),
    }),
});

export const asManyRows = define({
  topic,
  sentence: 'it has as many rows as {other}',
  args: { other: named('other') },
  meaning: 'The number of rows equals that of another table.',
  example: 'it has as many rows as "staff"',
  endings: 'measure',
  methods: {
    table: { hasAsManyRowsAs: (context, other: OtherTable) => ({ other: context.name(other) }) },
  },
  async plan({ other }, { where, workspace }) {
    const wanted = await workspace.table(other).rowCount();
    return measure({
      aggregates: { rows: countWhere(where) },
      judge: ({ rows }) =>
        verdict(
          Number(rows) === wanted,
          `it has ${counted(Number(rows), 'row')}, and ${quoted(other)} has ${counted(wanted, 'row')}`,
          {
            observed: String(rows),
          },
        ),
    });
  },
});

export const mayBeEmpty = define({
  topic,
  sentence: 'it may be empty',
  args: {},
  meaning: 'Lets the checks on rows in this scenario or contract pass when there are no rows.',
  example: 'it may be empty',
  endings: 'table',
  methods: { table: { mayBeEmpty: () => ({}) } },
  plan: () => verdict(true, ''),
});

function namesIn({ columns: known, shapeless }: Relation): string[] {
  if (shapeless)
    throw new UserError(
      'An empty array has no known columns. Check the columns on a table that has rows.',
    );
  return known.map(({ name }) => name);
}

export const columnCount = define({
  topic,
  sentence: 'it has {wanted} column(s)',
  args: { wanted: howMany },
  meaning: 'The number of columns.',
  example: 'it has 9 columns',
  endings: 'table',
  methods: {
    table: { hasColumnCount: (_, wanted: NumberComparison) => ({ wanted: toComparison(wanted) }) },
  },
  plan: ({ wanted }, { relation }) => judgeCount(namesIn(relation).length, 'column', wanted),
});

export const hasColumns = define({
  topic,
  sentence: 'it has[ {only}] the column(s) {names}[ {ordered}]',
  args: { only: flag('exactly'), names: columns, ordered: flag('in order') },
  meaning: 'These columns are there; with `exactly`, no others are.',
  example: 'it has exactly the columns "id", "salary" in order',
  endings: 'table',
  methods: {
    table: {
      hasColumns: (
        _,
        names: readonly ColumnName[],
        { exactly, ...options }: { exactly?: boolean; ordered?: boolean } = {},
      ) => ({ names, only: exactly, ...options }),
    },
  },
  plan({ only, names, ordered }, { relation }) {
    const actual = namesIn(relation);
    const found = names.map((name) => byName(relation.columns, name)?.name);
    const others = actual.filter((name) => !found.includes(name));
    const absent = names
      .filter((_, index) => found[index] === undefined)
      .map((name) => {
        const near = nearest(name, others);
        return near === undefined ? quoted(name) : `${quoted(name)} (it has ${quoted(near)})`;
      });
    const order = actual.filter((name) => found.includes(name));
    const faults = [
      absent.length > 0 && `it lacks ${absent.join(', ')}`,
      only && others.length > 0 && `it also has ${listed(others)}`,
      ordered &&
        absent.length === 0 &&
        order.some((name, index) => name !== found[index]) &&
        `their order is ${listed(order)}`,
    ].filter(Boolean);
    return verdict(faults.length === 0, faults.join('; '));
  },
});
