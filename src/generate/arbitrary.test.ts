import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { statementsOf } from '../../test/contracts.js';
import { projectWith } from '../../test/in-process.js';
import { judge, settingFor } from '../language/check.js';
import { loadDataTable } from '../sources/inline.js';
import { DraftsArbitrary } from './arbitrary.js';
import { dataTableOf } from './data-table.js';
import { rowsOf } from './javascript-rows.js';
import { recipeOf } from './recipe.js';

async function generator(contracts, settings = {}) {
  const project = projectWith({}, { settings: { now: '2025-06-10T15:00Z', ...settings } });
  const recipes = [];
  for (const [name, sentences] of Object.entries(contracts))
    recipes.push(
      await recipeOf(name, statementsOf(sentences), settingFor(project.workspace), recipes),
    );
  return { ...project, recipes, arbitrary: new DraftsArbitrary(recipes) };
}

const rowsIn = (drafts) => drafts.map(({ recipe, rows }) => rowsOf(recipe.fields, rows));
const sampled = async (sentences, numRuns = 300) =>
  fc
    .sample((await generator({ t: sentences })).arbitrary, { seed: 1, numRuns })
    .map((drafts) => rowsIn(drafts)[0]);

const CONTRACTS = {
  'bounds and lists': {
    t: [
      'the key is "id"',
      '"n" holds integers',
      '"n" is between -3 and 500',
      '"n" is none of 0, 1',
      '"x" is above 0',
      '"x" is below 0.01',
      '"near" is 10 within 5%',
      '"big" is between 12345678901234567 and 12345678901234569',
      '"s" is one of "new", "007", " a|b ", missing',
      '"ok" is not false',
      '"day" is between 2024-02-27 and 2024-03-01',
      '"at" is above 2024-01-31T09:30+01:00',
    ],
  },
  text: {
    t: [
      '"sku" matches "^K\\d{2}-[^a-z]+$"',
      '"sku" is unique',
      '"any" matches "(?i)ab[[:digit:]]\\s\\pL\\-"',
      '"name" is never blank',
      '"name" does not match "^\\s|\\d"',
      '"iban" starts with "DE"',
      '"iban" contains "%"',
      'the length of "iban" is 8',
      '"mail" holds emails',
      '"mail" ends with ".org"',
      '"url" holds URLs',
      '"uuid" holds UUIDs',
      '"json" holds JSON',
      '"born" holds dates like "%d.%m.%Y"',
      '"note" holds text',
    ],
  },
  'conditions across columns': {
    t: [
      'it may be empty',
      '"end" is above the column "start"',
      '"start" holds dates',
      '"copy" is the column "net" where "kind" is "copy"',
      '"tax" is always missing where "kind" is one of "gift", missing and "net" is below 5',
      '"net" is at least 0',
      '"net" is never missing in at least 80% of rows',
      'every row satisfies "net + tax * 2 = gross AND (tax <= net OR kind IN (\'odd\'))"',
      '"kind", "start" are unique together',
      'it has no duplicate rows',
    ],
  },
  order: {
    t: [
      '"meter" is one of "a", "b"',
      '"reading" never decreases ordered by "time" per "meter"',
      '"reading" is between 0 and 50',
      '"time" has no gaps over 1 hour ordered by "time" per "meter"',
      'the newest "time" is at most 1 day old',
    ],
  },
  measures: {
    t: [
      'it has between 5 and 40 rows',
      'it has at least 2 rows where "flag" is 1',
      'it has 7 columns',
      '"flag" is one of 0, 1',
      'the mean of "flag" is between 0.2 and 0.5',
      'the sum of "share" is 100',
      'the median of "x" is between 40 and 60',
      'the maximum of "x" is at least 5000',
      'the missing share of "x" is at most 0.2',
      'the standard deviation of "y" is between 1 and 20',
      'the 90th percentile of "y" is below 700',
      'the distinct count of "kind" is at least 3',
      '"n" decreases',
    ],
  },
  'sentences that leave little room': {
    t: [
      '"a" is below the column "b"',
      '"b" is below the column "c"',
      '"a" is at least 990',
      '"c" is at most 1000',
      'the key is "a", "b", "c"',
      '"shipped" is above the column "ordered"',
      '"ordered" holds dates',
      '"shipped" holds timestamps',
      '"code" matches "^[A-Z]+$"',
      'the length of "code" is 20',
      '"ends" matches "^(?i)[A-Z]"',
      '"ends" matches "\\d$"',
      '"gone" is missing',
      'the distinct count of "few" is at most 2',
    ],
  },
  references: {
    customers: ['the key is "id"', '"id" holds integers', 'it may be empty'],
    orders: ['"customer" is found in "id" of "customers"', '"customer" is never missing'],
    notes: ['it has as many rows as "orders"', '"text" is never blank'],
  },
};

describe('the engine finds that generated tables meet their contracts, shrunk or not', () => {
  const numRuns = Number(process.env.ROWPROOF_PROPERTY_RUNS ?? 5);
  test.each(Object.entries(CONTRACTS))('%s', async (name, contracts) => {
    const zone = name === 'order' ? { 'time-zone': 'Asia/Tokyo' } : {};
    const { arbitrary, recipes, workspace, session } = await generator(contracts, zone);
    expect(recipes.flatMap(({ unsteered }) => unsteered.map(({ sentence }) => sentence))).toEqual(
      [],
    );
    const [smallest] = fc.check(
      fc.property(arbitrary, () => false),
      { seed: 2 },
    ).counterexample;
    for (const drafts of [smallest, ...fc.sample(arbitrary, { seed: 1, numRuns })]) {
      for (const draft of drafts) {
        const table = dataTableOf(draft);
        workspace.put(draft.name, session.fresh(await loadDataTable(session.engine, table, zone)));
        const { outcomes } = await judge(workspace, draft.recipe.statements);
        const broken = outcomes
          .map(({ result }) => result)
          .filter(({ status }) => status === 'failed' || status === 'error');
        expect(broken, JSON.stringify(table)).toEqual([]);
      }
    }
  });
});

test('tables lean to the edges of what the contract allows', async () => {
  const tables = await sampled([
    'it may be empty',
    '"n" holds integers',
    '"n" is between 1 and 1000000',
    '"s" holds text',
  ]);
  const rows = tables.flat();
  expect(tables).toContainEqual([]);
  expect(rows.map(({ n }) => n)).toEqual(expect.arrayContaining([1, 1_000_000, null]));
  expect(rows.map(({ s }) => s)).toEqual(expect.arrayContaining(['', ' a', '007', null]));
  expect(
    tables.some((each) =>
      each.some(({ n }, at) => n > 300 && n < 999_000 && n === each[at + 1]?.n),
    ),
  ).toBe(true);
});

test('a table has rows unless the contract lets it be empty', async () => {
  expect(await sampled(['"n" is above 0'])).not.toContainEqual([]);
});

test('rows break a rule as far as its share allows', async () => {
  const tables = await sampled(['"n" is never missing in at least 90% of rows']);
  const shares = tables.map((rows) => rows.filter(({ n }) => n === null).length / rows.length);
  expect(Math.max(...shares)).toBeGreaterThan(0);
  expect(Math.max(...shares)).toBeLessThanOrEqual(0.1);
});

describe('a failure shrinks', () => {
  const shrunk = async (contracts, holds) => {
    const { arbitrary } = await generator(contracts);
    const run = fc.check(
      fc.property(arbitrary, (drafts) => holds(...rowsIn(drafts))),
      { seed: 3 },
    );
    return rowsIn(run.counterexample[0]);
  };

  test('to one row, at the very value where it begins', async () => {
    const t = [
      'the key is "id"',
      '"n" holds integers',
      '"n" is between 1 and 5000',
      '"s" is one of "x", "y"',
    ];
    expect(await shrunk({ t }, (rows) => rows.every(({ n }) => n < 1234))).toEqual([
      [{ id: 'a', n: 1234, s: 'x' }],
    ]);
  });

  test('keeping a tie and a missing value where they are the cause', async () => {
    const hasNoTie = (rows) =>
      rows.every(({ n, s }, at) => s !== null || n === null || n !== rows[at + 1]?.n);
    expect(await shrunk({ t: ['"n" is at least 7', '"s" holds text'] }, hasNoTie)).toEqual([
      [
        { n: 7, s: null },
        { n: 7, s: 'a' },
      ],
    ]);
  });

  test('with a computed column following its parts', async () => {
    const t = [
      '"a" is at least 0',
      '"b" is at least 1',
      '"b" is never missing',
      'every row satisfies "a + b = c"',
    ];
    expect(await shrunk({ t }, (rows) => rows.every(({ a }) => a < 50))).toEqual([
      [{ a: 50, b: 1, c: 51 }],
    ]);
  });

  test('across tables, without breaking a reference', async () => {
    const { customers, orders } = CONTRACTS.references;
    const onePerCustomer = (_, rows) =>
      new Set(rows.map(({ customer }) => customer)).size === rows.length;
    expect(await shrunk({ customers, orders }, onePerCustomer)).toEqual([
      [{ id: 0 }],
      [{ customer: 0 }, { customer: 0 }],
    ]);
  });
});

describe('a contract that cannot be met names the reason', () => {
  test.each([
    [
      ['"n" is above 10', '"n" is below 5'],
      ['"n" is not 7', '"m" is above 0'],
    ],
    [['"n" holds integers', '"n" is between 0.2 and 0.8'], []],
    [['"s" is one of "a", "b"', '"s" starts with "c"'], ['"s" is never missing']],
    [['"s" is never missing', '"s" is always missing'], []],
    [['it has 3 rows', 'it has at least 5 rows'], ['"n" is above 0']],
    [['it has 3 rows', 'the key is "s"', '"s" is one of "a", "b"'], ['"n" is above 0']],
    [['the mean of "n" is above 10'], ['"n" is below 5', 'it has at most 3 rows']],
    [['it has exactly the columns "a"'], ['"b" is above 0']],
    [['"c" is found in "id" of "nowhere"'], []],
  ])('%s', async (guilty, innocent) => {
    const { message } = await sampled([...innocent, ...guilty], 1).catch((error) => error);
    for (const sentence of guilty) expect(message).toContain(sentence);
    for (const sentence of innocent) expect(message).not.toContain(sentence);
  });
});
