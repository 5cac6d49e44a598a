import { expect, test } from 'vitest';
import { compare, diffOf } from '../../test/compare.js';
import { firstRows } from '../table/selection.js';

const key = { key: ['id'] };
const within = (amount, percent = false) => ({
  ...key,
  within: [{ tolerance: { amount, percent } }],
});

test.each([
  ['a key is found', 'id,x 1,3 2,3 3,3', 'id,x 1,3 2,9 4,3', {}, [1, 1, 1]],
  [
    'long integers stay distinct',
    'id,x 1,9007199254740992',
    'id,x 1,9007199254740993',
    key,
    [0, 0, 1],
  ],
  [
    'a tolerance includes its ends',
    'id,x 1,2.4449999 2,1.00 3,5.00',
    'id,x 1,2.4450001 2,1.01 3,5.02',
    within('0.01'),
    [0, 0, 1],
  ],
  [
    'NaN and infinity are near only themselves',
    'id,x 1,NaN 2,NaN 3,Infinity',
    'id,x 1,5 2,NaN 3,5',
    within('1', true),
    [0, 0, 2],
  ],
  ['one stray word is one changed cell', 'id,x 1,1.0 2,2.0', 'id,x 1,1 2,abc', key, [0, 0, 1]],
  [
    'a missing key part equals a missing one',
    'id,t,n 1,A,1 1,,2',
    'id,t,n 1,A,1 1,,3',
    { key: ['id', 't'] },
    [0, 0, 1],
  ],
  [
    'copies count',
    'bay,item ,rope ,rope 4,tape',
    'bay,item 4,tape 4,tape ,rope',
    { key: false },
    [1, 1, 0],
  ],
  [
    'under a repeated key equal rows cancel',
    'id,x 1,a 1,b 2,c',
    'id,x 1,b 1,z 2,d',
    key,
    [1, 1, 1],
  ],
  ['missing is not empty text', 'id,x 1,"" 2, 3,a', 'id,x 1, 2,"" 3,a', key, [0, 0, 2]],
])('%s', async (_, before, after, options, [added, removed, changed]) => {
  expect(await compare(before, after, options)).toMatchObject({
    status: 'different',
    rows: { added, removed, changed },
    columns: { retyped: [] },
  });
});

test('a column that is added, removed or of another type is a difference', async () => {
  expect(await compare('id,a,x 1,1,1', 'id,b,x 1,1,true')).toMatchObject({
    status: 'different',
    columns: { added: ['b'], removed: ['a'], retyped: ['x'] },
  });
});

test('a tolerance with no key to pair rows by is an error', async () => {
  await expect(
    compare('x 1.5 1.5', 'x 1.5 1.6', { ...within('1'), key: undefined }),
  ).rejects.toThrow(/needs a key/);
});

test.each([
  ['a measure under a tolerance', 'qty,name 10,a 11,b', 'qty,name 11,a 10,b', '1', ['name']],
  [
    'a column of numbers and words',
    'x,name 1.001,a n.a.,b',
    'x,name 1.002,a n.a.,b',
    '0.01',
    ['name'],
  ],
])('%s is not taken for the key', async (_, before, after, amount, found) => {
  expect(await compare(before, after, { ...within(amount), key: undefined })).toMatchObject({
    status: 'same',
    key: found,
  });
});

test('a tolerance is never swallowed by a key', async () => {
  const own = { within: [{ tolerance: { amount: '1', percent: false }, columns: ['id'] }] };
  await expect(compare('id,x 1,a 5,a', 'id,x 2,a 5,a', own)).rejects.toThrow(/needs a key/);
  await expect(compare('id,x 1,a', 'id,x 2,a', { ...key, ...own })).rejects.toThrow(/in the key/);
  await expect(
    compare('n,x 10,a 20,a', 'n,x 11,a 20,a', { ...within('1'), key: undefined }),
  ).rejects.toThrow(/needs a key/);
});

test('a tolerance for all columns does not blur the key', async () => {
  expect((await compare('id,x 1,a', 'id,x 2,a', within('5'))).rows).toMatchObject({
    added: 1,
    removed: 1,
  });
});

test('the key that is found pairs the rows, and may have several columns', async () => {
  expect((await compare('run,name 1,a 2,b', 'run,name 8,a 9,b')).key).toEqual(['name']);
  expect(
    (await compare('x,shop,day 1.5,a,1 1.5,a,2 1.5,b,1', 'x,shop,day 1.5,a,1 2.5,a,2 1.5,b,1')).key,
  ).toEqual(['shop', 'day']);
});

test('under a repeated key a tolerance holds, and rows beyond it are added and removed', async () => {
  const before = 'id,x 1,1.00 1,2.00 2,5 2,6 3,7';
  expect((await compare(before, 'id,x 1,2.01 1,1.01 2,5 2,6 3,7', within('0.01'))).status).toBe(
    'same',
  );
  expect(await compare(before, 'id,x 1,2.01 1,1.01 2,5 2,9 3,8', within('0.01'))).toMatchObject({
    rows: { added: 1, removed: 1, changed: 1, same: 3 },
    cells: { x: 1 },
    notes: [expect.stringContaining('"id" repeats')],
  });
});

test('every difference is listed: columns, then rows', async () => {
  const { rows } = await diffOf('id,x,old 1,a,0 2,b,0 3,c,0 4,d,0', 'id,x 2,b 1,a 3,z 5,e', {
    ordered: true,
  });
  expect(rows.columns.map(({ name }) => name)).toEqual(['change', 'id', 'x (before)', 'x']);
  expect(await firstRows(rows, 10)).toEqual([
    ['column "old" removed', null, null, null],
    ['moved', '2', null, 'b'],
    ['moved', '1', null, 'a'],
    ['changed', '3', 'c', 'z'],
    ['added', '5', null, 'e'],
    ['removed', '4', null, 'd'],
  ]);
});

test.each([key, { key: false }])(
  'a wide table shows the column that changed, with %j',
  async (options) => {
    const row = (id, odd) =>
      [id, ...Array.from({ length: 250 }, (_, index) => (index === 230 ? odd : 0))].join();
    const header = ['id', ...Array.from({ length: 250 }, (_, index) => `c${index}`)].join();
    const { samples } = await compare(
      [header, row(1, 0), row(2, 0)],
      [header, row(2, 7), row(1, 0)],
      options,
    );
    expect(samples[0].values).toMatchObject({ id: '2', c230: '7' });
    expect(Object.keys(samples[0].values).length).toBeLessThan(8);
  },
);

test('a distribution counts every row of each side once', async () => {
  const { distributions } = await compare(
    'id,n,s 1,1,a 2,2,a 3,3,b',
    'id,n,s 1,1,a 2,,b 3,NaN,b 4,3,c',
  );
  const counts = Object.fromEntries(
    distributions.map(({ column, bins }) => [
      column,
      bins.filter((bin) => bin.before + bin.after).map(Object.values),
    ]),
  );
  expect(counts).toEqual({
    n: [
      ['1 to 1.2', 1, 1],
      ['2 to 2.2', 1, 0],
      ['3 to 3.2', 1, 1],
      ['other', 0, 1],
      ['missing', 0, 1],
    ],
    s: [
      ['a', 2, 1],
      ['b', 1, 2],
      ['c', 0, 1],
    ],
  });
});

test.each([
  ['a unique key', []],
  [
    'a repeated key',
    [
      [9, 0],
      [9, 0],
    ],
  ],
])('with %s, no change to a wide table is lost', async (_, more) => {
  const names = Array.from({ length: 230 }, (_, index) => `c${index}`);
  const table = (...rows) => [
    ['id', ...names].join(),
    ...[...rows, ...more].map(([id, value, last = value]) =>
      [id, ...names.slice(1).map(() => value), last].join(),
    ),
  ];
  const { result, rows } = await diffOf(
    table([1, 0], [2, 0], [3, 0]),
    table([1, 5], [2, 0, 7], [3, 0]),
    key,
  );
  expect(result.rows).toMatchObject({ changed: 2, same: 1 + more.length });
  expect(result.cells).toEqual({ ...Object.fromEntries(names.map((name) => [name, 1])), c229: 2 });
  expect((await firstRows({ ...rows, columns: rows.columns.slice(-1) }, 2))[1]).toEqual([
    'c229: 0 → 7',
  ]);
});
