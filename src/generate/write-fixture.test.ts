import { expect, test } from 'vitest';
import { statementsOf } from '../../test/contracts.js';
import { projectWith } from '../../test/in-process.js';
import { settingFor } from '../language/check.js';
import { rowCountFor } from './fixture.js';
import { recipeOf } from './recipe.js';
import { Seen } from './rules/seen.js';
import { writeFixture } from './write-fixture.js';

async function written(sentences, { rows = undefined, file = 'a.csv', seed = 1 } = {}) {
  const project = projectWith({}, { settings: { seed } });
  project.workspace.put('shops', await project.open([{ id: 'x,1' }, { id: 'y' }]));
  const setting = settingFor(project.workspace);
  const recipe = await recipeOf('it', statementsOf(sentences), setting);
  await writeFixture(recipe, rowCountFor(recipe, rows), project.path(file), setting);
  return project;
}

const ORDERS = [
  'the key is "id"',
  '"id" holds integers',
  '"id" is between 1 and 300',
  '"shop" is found in "id" of "shops"',
  '"shop", "day" are unique together',
  '"day" holds dates',
  'every row satisfies "net + tax = gross"',
  'the mean of "net" is between 10 and 20',
];

test.each(['a.csv', 'a.parquet', 'a.jsonl'])(
  '%s meets its contract, with every key in use',
  async (file) => {
    const { check } = await written(ORDERS, { rows: 300, file });
    expect(await check(file, ...ORDERS)).toMatchObject({ status: 'passed', rowCount: 300 });
  },
);

test('a series with no gaps ends at the present', async () => {
  const series = [
    '"t" increases',
    '"t" has no gaps over 1 hour',
    'the newest "t" is at most 1 day old',
  ];
  const { check, session } = await written([...series, '"n" increases', '"n" is between 1 and 5'], {
    rows: 300,
  });
  const past = `"t" is at most ${session.now.toISOString()}`;
  expect((await check('a.csv', ...series, past)).status).toBe('passed');
});

test('the seed decides the rows', async () => {
  const [first, again, other] = await Promise.all(
    [1, 1, 2].map(async (seed) => (await written(['"n" is above 0'], { seed })).read('a.csv')),
  );
  expect(again).toBe(first);
  expect(other).not.toBe(first);
});

test.each([
  [['the key is "k"', '"k" matches "^[ab]\\d$"'], 21, /Only 20 rows[^]*the key is "k"[^]*matches/],
  [['it has at most 5 rows', '"n" is above 0'], 6, /it has at most 5 rows\nAsk for --rows 5/],
  [['the correlation of "a" and "b" is above 0.99'], 50, /made to order for:\n {2}the correlation/],
  [['"zip" holds text', '"zip" matches "^[1-9]\\d{4}$"'], 5, /"zip" holds text\n.*\.parquet/],
])('%j with %d rows is refused, with the reason', async (sentences, rows, says) => {
  await expect(written(sentences, { rows })).rejects.toThrow(says);
});

test('keys past those that are kept exactly are never forgotten, and new ones are rarely refused', () => {
  const seen = new Seen();
  const keys = Array.from({ length: 120_000 }, (_, index) => `k${index}`);
  for (const key of keys.slice(0, 100_000)) seen.add(key);
  expect(keys.slice(0, 100_000).every((key) => seen.has(key))).toBe(true);
  expect(keys.slice(100_000).filter((key) => seen.has(key)).length).toBeLessThan(5);
});
