import { zipSync } from 'fflate';
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { UserError } from '../src/basics/user-error.js';
import { folderWith, lines, PROGRAM } from './folder.js';
import { projectWith, shown } from './in-process.js';

const data = process.env.ROWPROOF_REAL_DATA;

describe.skipIf(!data)('public files', () => {
  const formats = resolve(data ?? '', 'formats');
  const show = async (path) => shown(await projectWith().session.readFile(join(formats, path)));
  const files = () =>
    readdirSync(formats, { recursive: true, encoding: 'utf8' }).filter((path) =>
      /\.\w+$/.test(path),
    );

  test('each is read, or refused for a fault that it really has', async () => {
    const refusals = {};
    for (const path of files().filter((each) => !/wide\.csv|LICENSE/.test(each))) {
      await show(path).catch((error) => {
        expect(error, path).toBeInstanceOf(UserError);
        refusals[basename(path)] = error.message;
      });
    }
    const longRow = (line) => expect.stringMatching(`line ${line}, has \\d cells`);
    expect(refusals).toEqual({
      'capital-invalid.csv': longRow(12),
      'countries.csv': longRow(4),
      'defective-rows.csv': longRow(3),
      'dialect.csv': longRow(3),
      'invalid.csv': longRow(5),
      'structure-errors.csv': longRow(5),
      'empty.csv': expect.stringContaining('is empty'),
      'escaping.csv': expect.stringMatching(/line 4.*double any quote mark/),
      'byte_stream_split_extended.gzip.parquet': expect.stringMatching(
        /BYTE_STREAM_SPLIT.*Write it again/,
      ),
      'hadoop_lz4_compressed.parquet': expect.stringMatching(/LZ4.*Write it again/),
    });
  });

  test('csv-spectrum gives the readings that it lists', async () => {
    // The listing for location_coordinates has another phone number than its file.
    for (const path of files().filter((each) => /csvs.(?!location)/.test(each))) {
      const listed = JSON.parse(
        readFileSync(join(formats, path.replace('csvs', 'json').replace(/csv$/, 'json')), 'utf8'),
      );
      const { names, rows } = await show(path);
      expect(
        rows.map((row) => Object.fromEntries(names.map((name, index) => [name, row[index] ?? '']))),
        path,
      ).toEqual(listed);
    }
  });

  test('Parquet files give the values that are listed beside them', async () => {
    for (const path of files().filter((each) => each.endsWith('_expect.csv')))
      expect((await show(path.replace('_expect.csv', '.parquet'))).rows, path).toEqual(
        (await show(path)).rows,
      );
  });

  test('a file of 9,074 columns is shown', async () => {
    const { json } = await folderWith().rowproof([
      'show',
      join(formats, 'frictionless-py/wide.csv'),
      '--format',
      'json',
    ]);
    expect([json.rowCount, json.columns.length, json.rows[2].length]).toEqual([3, 9074, 9074]);
  });
});

/** The test's own time limit is the cap on time. */
describe('with a small heap and a small engine', () => {
  const run = (name, content, ...args) =>
    folderWith({ [name]: content }).node([
      '--max-old-space-size=192',
      PROGRAM,
      ...args.slice(0, 1),
      name,
      ...args.slice(1),
      '--memory',
      '256MB',
      '--threads',
      '1',
    ]);

  test.each([
    ['max-columns', 't.csv', () => 'a,'.repeat(5_000_000)],
    ['max-cell-size', 't.csv', () => `a,b\n1,"${'x,y\n'.repeat(25_000_000)}`],
    ['max-cell-size', 't.json', () => `[{"a":"${'x'.repeat(100_000_000)}"}]`],
    ['max-depth', 't.json', () => '{"a":'.repeat(2_000_000)],
    [
      'max-unpacked-size',
      't.xlsx',
      () => Buffer.from(zipSync({ 'a.xml': new Uint8Array(260 * 2 ** 20) }, { level: 1 })),
    ],
  ])('what is beyond --%s in %s is refused', async (limit, name, content) => {
    expect(await run(name, content(), 'show')).toMatchObject({
      exit: 2,
      stderr: expect.stringContaining(`--${limit}`),
    });
  });

  test('10,000 columns are checked', async () => {
    const row = (cell) => Array.from({ length: 10_000 }, (_, index) => cell(index)).join();
    const text = lines(
      row((index) => `c${index}`),
      ...Array.from({ length: 50 }, (_, at) => row((index) => at + index)),
    );
    const { json } = await run(
      't.csv',
      text,
      'check',
      '-e',
      '"c9999" is at most 10040',
      '--format',
      'json',
    );
    expect(json.results[0]).toMatchObject({ failing: 8, passing: 42 });
  });

  test('a cell of 10 MB is read', async () => {
    const { json } = await run(
      't.csv',
      `a,b\n1,${'x'.repeat(1e7)}\n2,y\n`,
      'check',
      '-e',
      '"b" is unique',
      '--format',
      'json',
    );
    expect(json).toMatchObject({ status: 'passed', rowCount: 2 });
  });

  test('an irregular file larger than the heap is converted as a stream', async () => {
    const text = Buffer.from(`Title\na;b\n${`1,5;${'é'.repeat(400)}\n`.repeat(500_000)}`, 'latin1');
    const { json } = await run(
      't.csv',
      text,
      'check',
      '-e',
      'the sum of "a" is 750000',
      '--encoding',
      'cp1252',
      '--format',
      'json',
    );
    expect(json).toMatchObject({ status: 'passed', rowCount: 500_000 });
  });
});

test('sample writes related tables beside its output, and overwrites no source', async () => {
  const folder = folderWith({
    'orders.csv': lines('id,buyer', ...Array.from({ length: 30 }, (_, id) => `${id},${id + 100}`)),
    'people.csv': lines('id,name', ...Array.from({ length: 60 }, (_, id) => `${id + 100},secret`)),
  });
  const sample = (...more) =>
    folder.rowproof([
      'sample',
      'orders.csv',
      '--rows',
      '2',
      '--table',
      'people=people.csv',
      ...more,
    ]);
  expect((await sample('--out', 'fx/o.csv')).stderr).toMatch(/--on people.COLUMN=COLUMN/);
  expect((await sample('--out', 'o.csv')).stderr).toMatch(/would overwrite people.csv/);
  await sample('--out', 'fx/o.csv', '--on', 'people.id=buyer', '--mask', 'name');
  expect(folder.read('fx/o.csv')).toBe(lines('id,buyer', '0,100', '29,129'));
  expect(folder.read('fx/people.csv')).toMatch(/^id,name\n100,"?#\w+"?\n129,"?#\w+"?\n$/);
});
