import { expect, test } from 'vitest';
import { lines } from '../../../test/folder.js';
import { projectWith } from '../../../test/in-process.js';

const project = (cells, settings = {}, mark = ';') =>
  projectWith(
    { 't.csv': lines(`x${mark}k`, ...cells.map((cell) => `"${cell}"${mark}1`)) },
    { settings },
  );

const read = async (...given) => {
  const { types, rows, notes } = await project(...given).show('t.csv');
  return { type: types[0], values: rows.map(([value]) => value), notes };
};

test.each([
  [['1,234.5', '7'], 'decimal', ['1234.5', '7']],
  [['1.234,5', '-12,5', '1.000'], 'decimal', ['1234.5', '-12.5', '1000']],
  [['1,234', '12,5'], 'decimal', ['1.234', '12.5']],
  [['1,234', '1,234,567'], 'integer', ['1234', '1234567']],
  [['1,234', '1.234'], 'decimal', ['1234', '1.234']],
  [['1.234', '1.234.567'], 'integer', ['1234', '1234567']],
  [['1\u00a0234,5', '2 000'], 'decimal', ['1234.5', '2000']],
  [["1'234.5"], 'decimal', ['1234.5']],
  [['1,5E-05', 'NaN'], 'float', ['0.000015', 'NaN']],
  [['70.000.000.000.000.000.001,5'], 'decimal', ['70000000000000000001.5']],
  [['31/01/2024', '1/2/2024'], 'date', ['2024-01-31', '2024-02-01']],
  [['1/2/2024', '1/31/2024'], 'date', ['2024-01-02', '2024-01-31']],
  [['01.01.2024', '02.02.2024'], 'date', ['2024-01-01', '2024-02-02']],
  [['2024/01/31', '2024-02-01'], 'date', ['2024-01-31', '2024-02-01']],
  [
    ['31 Jan 2024', '1 May 2024', '2 JUNE 2024', '03-feb-2024'],
    'date',
    ['2024-01-31', '2024-05-01', '2024-06-02', '2024-02-03'],
  ],
  [
    ['31.01.2024 9:05', '01.02.2024 23:59:59.25', '02.02.2024'],
    'timestamp',
    ['2024-01-31T09:05:00', '2024-02-01T23:59:59.25', '2024-02-02T00:00:00'],
  ],
  [
    ['1/31/2024 12:05 AM', '1/31/2024 1:05:09 pm'],
    'timestamp',
    ['2024-01-31T00:05:00', '2024-01-31T13:05:09'],
  ],
])('%j allows one reading, as %s, with a note', async (cells, type, values) => {
  expect(await read(cells)).toEqual({ type, values, notes: [expect.stringContaining('"x"')] });
});

test.each([
  [['1.5', '2,5']],
  [['1,2,3']],
  [['12,34.5']],
  [['192.168.100.200']],
  [['123 456 789']],
  [['06/15/65']],
  [['31/02/2024']],
  [['29/02/1900']],
])('%j stays text', async (cells) => {
  expect(await read(cells)).toEqual({ type: 'text', values: cells, notes: [] });
});

test('a dot is a decimal point, and a lone comma marks thousands in a comma-separated file', async () => {
  expect(await read(['1.234'])).toEqual({ type: 'decimal', values: ['1.234'], notes: [] });
  expect((await read(['1,234'], {}, ',')).values).toEqual(['1234']);
});

test.each([
  [['1,234', '5'], '"x" is at least 0', /--decimal/],
  [['03/04/2025', '13/13/2025'], '"x" is at most 2026-01-01', /--date-order/],
  [['13/04/2025', '04/13/2025'], '"x" is at most 2026-01-01', /--date-order/],
  [['06/15/65'], '"x" is at most 2026-01-01', /--date-format/],
])('a check on %j is an error that names the option', async (cells, sentence, option) => {
  const { results } = await project(cells).check('t.csv', sentence, '"x" is unique');
  expect(results).toMatchObject([
    { status: 'error', message: expect.stringMatching(option) },
    { status: 'passed' },
  ]);
});

test.each([
  [['1,234'], { decimal: ',' }, ['1.234']],
  [['1,234'], { decimal: '.' }, ['1234']],
  [['1.234', '5'], { decimal: ',' }, ['1234', '5']],
  [['03/04/2025'], { 'date-order': 'dmy' }, ['2025-04-03']],
  [['03/04/2025'], { 'date-order': 'mdy' }, ['2025-03-04']],
  [['06/15/69', '02/29/68'], { 'date-format': '%m/%d/%y' }, ['1969-06-15', '2068-02-29']],
  [['20240131'], { 'date-format': '%Y%m%d' }, ['2024-01-31']],
  [['20240131', '7'], { 'date-format': '%Y%m%d' }, ['20240131', '7']],
  [['Jan 31, 2024 (9h05)'], { 'date-format': '%b %d, %Y (%Hh%M)' }, ['2024-01-31T09:05:00']],
])('%j with %j is %j, and needs no note', async (cells, settings, values) => {
  expect(await read(cells, settings)).toMatchObject({ values, notes: [] });
});

test.each([
  [['1.234', '2,5', 'abc'], '"x" is between 2 and 3'],
  [['31/01/2024', '01/02/2024', 'soon'], '"x" is at most 2024-01-31'],
])('one dirty cell in %j does not change what the others mean', async (cells, sentence) => {
  expect((await project(cells).check('t.csv', sentence)).results[0]).toMatchObject({
    failing: 2,
    passing: 1,
  });
});
