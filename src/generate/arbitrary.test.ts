import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { rowsOf } from './javascript-rows.js';

import { CONTRACTS, generator, testThatTablesMeetContracts } from '../../test/generated-tables.js';

const rowsIn = (drafts) => drafts.map(({ recipe, rows }) => rowsOf(recipe.fields, rows));
const sampled = async (sentences, numRuns = 300) =>
  fc
    .sample((await generator({ t: sentences })).arbitrary, { seed: 1, numRuns })
    .map((drafts) => rowsIn(drafts)[0]);

testThatTablesMeetContracts(1);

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
