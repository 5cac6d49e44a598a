import { describe, expect, test, vi } from 'vitest';
import { lines } from '../../test/folder.js';
import { engine, projectWith } from '../../test/in-process.js';
import { writeFile } from '../sources/write-file.js';
import { splitRows } from './split-rows.js';

const ROWS = 30_000;
const body = Array.from(
  { length: ROWS },
  (_, index) => `${index + 1},${index % 4},${(index % 9) + 0.25},2024-01-31,g${index % 3}\n`,
).join('');
const orders = (more = '') => ({ 't.csv': `id,qty,price,day,shop\n${body}${more}` });

/** The result of a check, and how often the engine read the file for it. */
async function counting(files, sentences) {
  const spies = ['query', 'store', 'stream'].map((method) => vi.spyOn(engine, method));
  const result = await projectWith(files).check('t.csv', ...sentences);
  const scans = spies
    .flatMap((spy) => spy.mock.calls)
    .flatMap(([sql]) =>
      sql.startsWith('DESCRIBE') ? [] : (sql.match(/read_csv\(/g) ?? []),
    ).length;
  vi.restoreAllMocks();
  return { ...result, scans };
}

describe('a clean CSV file is read once', () => {
  const everyday = [
    'it has at least 1 row',
    'the key is "id"',
    '"qty" is between 0 and 3',
    '"shop" matches "^g\\d$"',
    '"day" is 2024-01-31',
    'the median of "price" is 4.25',
    'the row where "id" is 2 has "qty" of 1',
    'every row satisfies "qty < id"',
    'it has no duplicate rows',
  ];

  test('for checks that share a query', async () => {
    expect(await counting(orders(), everyday)).toMatchObject({
      status: 'passed',
      rowCount: ROWS,
      scans: 1,
    });
  });

  test('for checks that need queries of their own', async () => {
    const more = [
      '"id" increases',
      '"price" has no outliers',
      'the mean of "qty" is below 3 per "shop"',
    ];
    expect(await counting(orders(), [...everyday, ...more])).toMatchObject({
      status: 'passed',
      scans: 1,
    });
  });

  test('and once more for the failing rows of any number of checks', async () => {
    const result = await counting(orders(), [
      '"qty" is not 0',
      '"price" is not 6.25',
      '"qty" is below 3',
    ]);
    expect(result).toMatchObject({
      scans: 2,
      results: [
        { failing: ROWS / 4 },
        { samples: [7, 16, 25, 34, 43].map((row) => ({ row, values: { id: String(row) } })) },
        { failing: ROWS / 4 },
      ],
    });
  });
});

describe('a wrong guess never reaches a verdict', () => {
  test('a late fraction is not rounded', async () => {
    const { results } = await counting(orders('0,2.6,1,2024-01-31,g\n'), [
      '"qty" is one of 0, 1, 2, 3',
      'the maximum of "qty" is 3',
    ]);
    expect(results).toMatchObject([
      { failing: 1, samples: [{ row: ROWS + 1, values: { qty: '2.6' } }] },
      { status: 'passed' },
    ]);
  });

  test('a late blank row is no row, and a late short one is', async () => {
    const result = await counting(orders(',,,,\n0,1\n'), [
      '"price" is never missing',
      '"id" increases',
    ]);
    expect(result).toMatchObject({ rowCount: ROWS + 1, results: [{ failing: 1 }, { failing: 1 }] });
  });

  test('a late long row is an error with its line', async () => {
    await expect(
      projectWith(orders('1,2,3,4,5,6\n')).check('t.csv', '"id" is unique'),
    ).rejects.toThrow(`line ${ROWS + 2}`);
  });

  test('failing rows show a column that no check used as it was written', async () => {
    const project = projectWith(orders('0,1,007,soon,g\n'));
    const { outcomes } = await project.judged('t.csv', ['"id" is above 0']);
    await writeFile(outcomes[0].failingRows, project.path('out.csv'), 'person');
    expect(project.read('out.csv')).toBe(
      lines('row,id,qty,price,day,shop', `${ROWS + 1},0,1,007,soon,g`),
    );
  });
});

describe('contracts', () => {
  const contract = (...steps) =>
    `Feature: C\n Scenario: C\n${steps.map((step) => `  Then ${step}\n`).join('')}`;

  test('each sentence has its own result and line', async () => {
    const project = projectWith({
      'c/a.feature': contract('"n" is 1', 'it meets the contract "./b.feature"'),
      'c/b.feature': contract('"n" is 2'),
    });
    expect(
      (await project.check([{ n: 1 }], 'it meets the contract "c/a.feature"')).results,
    ).toMatchObject([
      {
        status: 'failed',
        results: [
          { status: 'passed' },
          { results: [{ status: 'failed', file: 'c/b.feature', line: 3 }] },
        ],
      },
    ]);
  });

  test.each([
    [contract('it meets the contract "c.feature"'), /includes itself/],
    ['Feature: C\n', /has no sentences/],
    ['Then "n" is 1\n', /c.feature:1: this line is out of place/],
    [contract('I look at "t"'), /only a Then/],
  ])('one that cannot be used is an error', async (text, message) => {
    const { status, results } = await projectWith({ 'c.feature': text }).check(
      [{ n: 1 }],
      'it meets the contract "c.feature"',
    );
    expect([status, JSON.stringify(results)]).toEqual(['error', expect.stringMatching(message)]);
  });
});

test('--strict fails a warning, and refuses a table that needed a note', async () => {
  const project = projectWith({ 't.csv': lines('n', '1', 'NA') }, { settings: { strict: true } });
  expect((await project.check([{ n: 1 }], '"n" is 2, or warn')).status).toBe('failed');
  await expect(project.check('t.csv', '"n" is above 0')).rejects.toThrow(
    /reading notes are errors/,
  );
});

test('a split puts each row on one side, and gives each failing row its reasons', async () => {
  const project = projectWith({
    't.csv': lines('id,row', '1,1.50', '2,abc', '2,-1', '3,', '4,99'),
  });
  const sentences = [
    '"id" is unique',
    '"row" is above 0',
    '"row" is below 50, or warn',
    'it has 1 row',
  ];
  const { valid, failing } = splitRows(await project.judged('t.csv', sentences));
  await writeFile(valid, project.path('valid.csv'), 'program');
  await writeFile(failing, project.path('failing.parquet'), 'person');
  expect(project.read('valid.csv')).toBe(lines('id,row', '1,1.50', '3,', '4,99'));
  expect(await project.show('failing.parquet')).toMatchObject({
    names: ['id', 'row', '_row', 'reasons'],
    rows: [
      ['2', 'abc', '2', '"id" is unique; "row" is above 0 (not a number)'],
      ['2', '-1', '3', '"id" is unique; "row" is above 0'],
    ],
  });
});

describe('listed rows', () => {
  const check = async (text, ...rows) =>
    (
      await projectWith().check(
        [
          { id: 'a', fee: 1.25, v: '1.10' },
          { id: 'b', fee: 2, v: '2' },
        ],
        { text, attachment: rows },
      )
    ).results[0];

  test('a near miss is shown beside the row that was meant', async () => {
    expect(
      await check('it has exactly the rows:', ['id', 'fee'], ['a', '1.254'], ['z', '9']),
    ).toMatchObject({
      status: 'failed',
      samples: [
        { row: 1, before: { fee: '1.254' }, values: { fee: '1.25' } },
        { reason: 'not found' },
        { row: 2, reason: 'not expected' },
      ],
    });
  });

  test('each needs a row of its own, in its place, with its text exact', async () => {
    expect((await check('it has the rows:', ['id'], ['a'], ['a'])).status).toBe('failed');
    expect((await check('it has exactly the rows in order:', ['id'], ['b'], ['a'])).status).toBe(
      'failed',
    );
    expect((await check('it has the rows:', ['v'], ['1.1'])).status).toBe('failed');
    expect((await check('it has the rows:', ['v'], ['1.10'])).status).toBe('passed');
  });
});
