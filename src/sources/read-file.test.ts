import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { lines } from '../../test/folder.js';
import { engine, projectWith } from '../../test/in-process.js';
import { selectAll } from '../table/selection.js';
import { writeFile } from './write-file.js';

test('JSON keeps every digit, and its text stays text unless it is a date', async () => {
  const json =
    '[{"n":70000000000000000001,"d":0.10000000000000000001,"s":"12","at":"2024-01-31"},{"n":2,"o":{"b":1.10,"a":[]}}]';
  expect(await projectWith({ 't.json': json }).show('t.json')).toMatchObject({
    types: ['integer', 'decimal', 'text', 'date', 'nested'],
    rows: [
      ['70000000000000000001', '0.10000000000000000001', '12', '2024-01-31', null],
      ['2', null, null, null, expect.stringMatching(/^\{"a":\[\],"b":1.10?\}$/)],
    ],
  });
});

test.each([
  ['t.json', '[{"a":1},{"a":', /not valid JSON at row 2/],
  ['t.jsonl', '{"a":1}\n5\n', /row 2, is a number/],
  ['t.json', ' ', /is empty/],
  ['t.parquet', 'a,b\n', /no Parquet file/],
])('a broken %s gets a plain error', async (name, text, message) => {
  await expect(projectWith({ [name]: text }).show(name)).rejects.toThrow(message);
});

test('a missing file suggests its neighbour', async () => {
  await expect(projectWith({ 'staff.csv': 'a' }).show('staf.csv')).rejects.toThrow(
    /Did you mean "staff.csv"/,
  );
});

test('a name with brackets is no glob', async () => {
  const project = projectWith({
    't[1].csv': `a\n${'1\n'.repeat(200_000)}`,
    't1.csv': lines('a', '2'),
  });
  expect((await project.check('t[1].csv', '"a" is 1')).status).toBe('passed');
});

test('only a file for a person is guarded against formulas', async () => {
  const project = projectWith({ 't.csv': lines('=a,n', '=1+1,-1.50', '-5,2') });
  const { relation } = await project.open('t.csv');
  for (const audience of ['person', 'program'])
    await writeFile(selectAll(relation), project.path(`${audience}.csv`), audience);
  expect(project.read('person.csv')).toBe(lines("'=a,n", "'=1+1,-1.50", '-5,2'));
  expect(project.read('program.csv')).toBe(project.read('t.csv'));
});

test.each(['csv', 'json', 'jsonl', 'parquet'])(
  'a table with no rows is written as %s',
  async (format) => {
    const project = projectWith({ 't.csv': lines('a,b') });
    await writeFile(
      selectAll((await project.open('t.csv')).relation),
      project.path(`out.${format}`),
      'program',
    );
    expect(project.read(`out.${format}`).replace(/\s|(?<=^PAR1)[^]*/g, '')).toBe(
      { csv: 'a,b', json: '[]', jsonl: '', parquet: 'PAR1' }[format],
    );
  },
);

test('a compressed file is read as what it holds', async () => {
  const project = projectWith({
    't.jsonl.gz': gzipSync('{"a":1}'),
    'cut.csv.gz': gzipSync('a\n1\n').subarray(0, -5),
  });
  await engine.query(`COPY (SELECT 1 AS a) TO '${project.path('t.csv.zst')}'`);
  project.write({ 'cut.csv.zst': readFileSync(project.path('t.csv.zst')).subarray(0, -2) });
  for (const name of ['t.jsonl.gz', 't.csv.zst'])
    expect((await project.show(name)).rows).toEqual([['1']]);
  for (const name of ['cut.csv.gz', 'cut.csv.zst'])
    await expect(project.show(name)).rejects.toThrow(/cut off or damaged/);
});

test.each([
  ['<!DOCTYPE html>\n<p>Sign in</p>', /web page/],
  ['version https://git-lfs.github.com/spec/v1\n', /git lfs pull/],
  [Buffer.from('89504e470d0a1a0a0000000d4948445200000001', 'hex'), /is not text/],
])('what is no table is refused: %#', async (content, message) => {
  await expect(projectWith({ 't.csv': content }).show('t.csv')).rejects.toThrow(message);
});

test('Parquet takes the options missing, type and max-records', async () => {
  const settings = { missing: ['-', '-999'], type: { zip: 'text', day: 'date' }, 'max-records': 2 };
  const project = projectWith({}, { settings });
  const rows = `VALUES (1, '31/01/2024', '-', -999), (2, '-', 'x', 5), (3, 'soon', 'y', 6)`;
  await engine.query(`COPY (FROM (${rows}) t(zip, day, s, n)) TO '${project.path('t.parquet')}'`);
  expect(await project.show('t.parquet')).toMatchObject({
    types: ['text', 'date', 'text', 'integer'],
    rows: [
      ['1', '2024-01-31', null, null],
      ['2', null, 'x', '5'],
    ],
  });
});

test('a clock ticks from its start up to and including its end', async () => {
  const ticks = async (clock) => (await projectWith().show(`clock:${clock}`)).rows.flat();
  expect(await ticks('start=2024-02-28,end=2024-03-01,step=1d')).toEqual([
    '2024-02-28',
    '2024-02-29',
    '2024-03-01',
  ]);
  expect(await ticks('start=2024-01-01T01:00+01:00,end=2024-01-01T01:00Z,step=45m')).toEqual([
    '2024-01-01T00:00:00Z',
    '2024-01-01T00:45:00Z',
  ]);
  await expect(ticks('start=2024-01-01,end=2024-01-02')).rejects.toThrow(/needs a step/);
});

test('a program gets numbers and dates in plain spelling, and a person as they were written', async () => {
  const project = projectWith({ 't.csv': lines('n;day;t', ' 1.200,50 ;31.01.2024; x') });
  const { relation } = await project.open('t.csv');
  for (const audience of ['person', 'program'])
    await writeFile(selectAll(relation), project.path(`${audience}.csv`), audience);
  expect(project.read('program.csv')).toBe(lines('n,day,t', '1200.50,2024-01-31, x'));
  expect(project.read('person.csv')).toBe(lines('n,day,t', '" 1.200,50 ",31.01.2024, x'));
});

test.each([[1], ['x'], [null]])(
  'a lone column keeps the missing values around %j',
  async (value) => {
    const project = projectWith();
    const { relation } = await project.open([{ a: null }, { a: value }, { a: null }]);
    await writeFile(selectAll(relation), project.path('t.csv'), 'program');
    expect((await project.show('t.csv')).rows).toEqual([[null], [value && String(value)], [null]]);
  },
);
