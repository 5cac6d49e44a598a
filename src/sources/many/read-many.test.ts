import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { lines } from '../../../test/folder.js';
import { engine, projectWith } from '../../../test/in-process.js';

test('a glob is one table, typed over all its files, and each is an input of the run', async () => {
  const project = projectWith({
    'm10.csv': lines('n,zip,day', 'NA,007,31/01/2024'),
    'm2.csv': lines('day,zip,n,extra', '01/02/2024,12,1.5,x'),
    'other.csv': lines('a', '1'),
  });
  expect(await project.show('m*.csv')).toEqual({
    names: ['day', 'zip', 'n', 'extra'],
    types: ['date', 'text', 'decimal', 'text'],
    rows: [
      ['2024-02-01', '12', '1.5', 'x'],
      ['2024-01-31', '007', null, null],
    ],
    notes: [/"extra" is missing in the rows of 1 file.*m10.csv/, /"day"/, /"n"/].map((note) =>
      expect.stringMatching(note),
    ),
  });
  expect([...project.session.inputs].map((path) => basename(path))).toEqual(['m2.csv', 'm10.csv']);
  await expect(project.show('x*.csv')).rejects.toThrow(/No file matches/);
});

test('a folder gives its partitions as columns', async () => {
  const project = projectWith({
    'd/year=2023/city=S%C3%A3o/a.csv': lines('n', '1'),
    'd/year=2024/city=__HIVE_DEFAULT_PARTITION__/a.jsonl': '{"n":2}',
    'd/_SUCCESS': '',
    'd/notes.md': 'x',
  });
  expect(await project.show('d')).toEqual({
    names: ['n', 'year', 'city'],
    types: ['integer', 'integer', 'text'],
    rows: [
      ['1', '2023', 'São'],
      ['2', '2024', null],
    ],
    notes: [expect.stringContaining('notes.md')],
  });
});

test('Parquet files of different types lose nothing', async () => {
  const project = projectWith();
  const copy = (name, select) => engine.query(`COPY (SELECT ${select}) TO '${project.path(name)}'`);
  await copy(
    'a.parquet',
    `9007199254740993 AS n, '12' AS t, {'x': 1} AS s, TIMESTAMPTZ '2024-01-31 09:30:00Z' AS "at"`,
  );
  await copy(
    'b.parquet',
    `0.5::DOUBLE AS n, '13' AS t, {'y': 2} AS s, TIMESTAMPTZ '2024-02-01 09:30:00Z' AS "at"`,
  );
  expect(await project.show('*.parquet')).toMatchObject({
    types: ['decimal', 'text', 'nested', 'timestamp'],
    rows: [
      ['9007199254740993', '12', '{"x":1}', '2024-01-31T09:30:00Z'],
      ['0.5', '13', '{"y":2}', '2024-02-01T09:30:00Z'],
    ],
  });
});

test('rows keep their order over many files, and max-records counts them all', async () => {
  const files = Object.fromEntries(
    Array.from({ length: 45 }, (_, file) => [
      `${file}.csv`,
      lines(
        'n',
        ...Array.from({ length: 30 }, (_, row) => file * 30 + row + (file === 44 ? 0.5 : 0)),
      ),
    ]),
  );
  const { results } = await projectWith(files).check('*.csv', '"n" is at most 1349');
  expect(results[0].samples).toEqual([{ row: 1350, values: { n: '1349.5' } }]);
  const { rows, notes } = await projectWith(files, { settings: { 'max-records': 40 } }).show(
    '*.csv',
  );
  expect([rows.length, notes]).toEqual([40, [expect.stringContaining('first 40 rows')]]);
});
