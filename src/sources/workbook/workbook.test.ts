import { read, utils, write } from '@e965/xlsx';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { lines } from '../../../test/folder.js';
import { projectWith } from '../../../test/in-process.js';
import { selectAll } from '../../table/selection.js';
import { writeFile } from '../write-file.js';

function workbook(sheets, { bookType = 'xlsx', date1904 = false, merges } = {}) {
  const book = utils.book_new();
  for (const [name, rows] of Object.entries(sheets))
    utils.book_append_sheet(book, { ...utils.aoa_to_sheet(rows), '!merges': merges }, name);
  return write(
    { ...book, Workbook: { WBProps: { date1904 } } },
    { type: 'buffer', bookType, compression: true },
  );
}
const show = (bytes, settings = {}) =>
  projectWith({ 't.xlsx': bytes }, { settings }).show('t.xlsx');
const formatted = (v, z) => ({ t: 'n', v, z });

test.each(['xlsx', 'xls'])(
  'an %s cell gives its value, not what the sheet shows',
  async (bookType) => {
    const cells = [
      formatted(1000.5577, '0.0'),
      formatted(45322, 'm/d/yy'),
      formatted(45322.395833333336, 'd.m.yyyy h:mm'),
      formatted(0.75, 'h:mm AM/PM'),
      formatted(1.5, '[h]:mm'),
      { t: 'n', v: 3, f: '1+2' },
      { t: 'e', v: 7 },
      '007',
      true,
    ];
    const { rows, types } = await show(workbook({ s: [[...'abcdefghi'], cells] }, { bookType }));
    expect(rows).toEqual([
      [
        '1000.5577',
        '2024-01-31',
        '2024-01-31T09:30:00',
        '18:00:00',
        '36:00:00',
        '3',
        '#DIV/0!',
        '007',
        'true',
      ],
    ]);
    expect(types).toEqual([
      'decimal',
      'date',
      'timestamp',
      'time',
      'text',
      'integer',
      'text',
      'text',
      'boolean',
    ]);
  },
);

test('both date systems are read', async () => {
  const days = (...serials) => ({
    s: [['day'], ...serials.map((serial) => [formatted(serial, 'yyyy-mm-dd')])],
  });
  expect((await show(workbook(days(1, 59, 61)))).rows.flat()).toEqual([
    '1900-01-01',
    '1900-02-28',
    '1900-03-01',
  ]);
  expect((await show(workbook(days(0, 43860), { date1904: true }))).rows.flat()).toEqual([
    '1904-01-01',
    '2024-01-31',
  ]);
});

test("a sheet's own numbers never take the decimal mark of its text", async () => {
  const bytes = workbook({
    s: [
      ['own', 'typed'],
      [1.234, '1.234'],
      [2, '2,5'],
    ],
  });
  expect((await show(bytes, { decimal: ',' })).rows).toEqual([
    ['1.234', '1234'],
    ['2', '2.5'],
  ]);
});

test('numbers typed as text may stand among stored ones', async () => {
  expect((await show(workbook({ s: [['n'], [1.5], ['1,200.5']] }))).rows.flat()).toEqual([
    '1.5',
    '1200.5',
  ]);
});

test('the first sheet with data is read, unless one is named', async () => {
  const bytes = workbook({ Blank: [], First: [['a'], [1]], Second: [['b'], [2]] });
  expect(await show(bytes)).toMatchObject({
    names: ['a'],
    notes: [expect.stringMatching(/"First".*"Second".*--sheet/)],
  });
  for (const sheet of ['second', '3'])
    expect(await show(bytes, { sheet })).toMatchObject({ names: ['b'], notes: [] });
  await expect(show(bytes, { sheet: 'Secnod' })).rejects.toThrow(/Did you mean "Second"/);
});

test('a table is found under a title and beside a margin, or by its range', async () => {
  const bytes = workbook({ s: [['Report'], [], [null, 'a', 'b'], [null, 1, 2], [null, 3, 4]] });
  expect(await show(bytes)).toMatchObject({
    names: ['a', 'b'],
    rows: [
      ['1', '2'],
      ['3', '4'],
    ],
  });
  expect(await show(bytes, { range: 'C3:C4' })).toMatchObject({
    names: ['b'],
    rows: [['2']],
    notes: [],
  });
  await expect(show(bytes, { range: 'X1:Y9' })).rejects.toThrow(/in X1:Y9, is empty/);
});

test('merged cells and formulas with no saved value get a note', async () => {
  const rows = [
    ['a', 'b'],
    ['x', 1],
    [null, { t: 'n', f: '1+1' }],
    ['y', 3],
  ];
  const { notes } = await show(workbook({ s: rows }, { merges: [utils.decode_range('A2:A3')] }));
  expect(notes.slice(0, 2)).toEqual([
    expect.stringContaining('A2:A3'),
    expect.stringMatching(/formula \(B3\)/),
  ]);
});

test('a workbook that is cut off is refused', async () => {
  await expect(show(workbook({ s: [['a'], [1]] }).subarray(0, 3000))).rejects.toThrow(
    /cut off or damaged/,
  );
});

test('a written workbook has no formula, and keeps long numbers as text', async () => {
  const project = projectWith({
    't.csv': lines('a,n,day', '=1+1,12345678901234567,2024-01-31', 'x,1.5,'),
  });
  await writeFile(
    selectAll((await project.open('t.csv')).relation),
    project.path('o.xlsx'),
    'person',
  );
  const { A2, B2, B3, C2 } = read(readFileSync(project.path('o.xlsx'))).Sheets.Sheet1;
  expect([A2, B2, B3, C2].map(({ t, v, f }) => [t, v, f])).toEqual([
    ['s', '=1+1', undefined],
    ['s', '12345678901234567', undefined],
    ['n', 1.5, undefined],
    ['n', 45322, undefined],
  ]);
});
