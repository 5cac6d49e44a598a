import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { lines } from '../../../test/folder.js';
import { engine, projectWith, shown } from '../../../test/in-process.js';
import { TableHandle } from '../../table/table.js';
import { loadCsv } from './load-csv.js';
import { scanInPlace } from './scan-in-place.js';
import { CsvTokenizer } from './tokenizer.js';

const show = (text, settings = {}) => projectWith({ 't.csv': text }, { settings }).show('t.csv');
const column = (cells, settings = {}) =>
  show(lines('x,k', ...cells.map((cell) => `${cell},k`)), settings);

describe('a column has a type only if every value fits it', () => {
  test.each([
    [['1', '-2'], 'integer', ['1', '-2']],
    [['70000000000000000001', '2'], 'integer', ['70000000000000000001', '2']],
    [['1200.50', '3'], 'decimal', ['1200.5', '3']],
    [['-0.30000000000000004', '123.5'], 'decimal', ['-0.30000000000000004', '123.5']],
    [['NaN', '1e-5'], 'float', ['NaN', '0.00001']],
    [['1e-5', '70000000000000000001'], 'decimal', ['0.00001', '70000000000000000001']],
    [['NaN', '70000000000000000001'], 'text', ['NaN', '70000000000000000001']],
    [['true', 'FALSE'], 'boolean', ['true', 'false']],
    [['2024-02-29'], 'date', ['2024-02-29']],
    [['2023-02-29'], 'text', ['2023-02-29']],
    [['2024-13-01'], 'text', ['2024-13-01']],
    [['09:30', '23:59:59.5'], 'time', ['09:30:00', '23:59:59.5']],
    [
      ['2024-01-31 09:30', '2024-02-01'],
      'timestamp',
      ['2024-01-31T09:30:00', '2024-02-01T00:00:00'],
    ],
    [
      ['2025-05-02T09:30Z', '2025-05-02T09:30:00-0330'],
      'timestamp',
      ['2025-05-02T09:30:00Z', '2025-05-02T13:00:00Z'],
    ],
    [['2024-01-31T09:30:00.123456789+01:00'], 'timestamp', ['2024-01-31T08:30:00.123456789Z']],
    [[' 1 ', '  ', '""', 'n/a', '\\N'], 'integer', ['1', null, null, null, null]],
    [['NA', ' a ', '""', ''], 'text', ['NA', ' a ', '', null]],
    [['', ''], 'empty', [null, null]],
    ...['007', '0x10', '+4912345', 'T', 'no', '10.11.12', '1_000'].map((code) => [
      [code, '1'],
      'text',
      [code, '1'],
    ]),
  ])('%j is %s', async (cells, type, values) => {
    const { types, rows } = await column(cells);
    expect([types[0], rows.map(([value]) => value)]).toEqual([type, values]);
  });

  test('a marker gets a note, whether it is missing or text', async () => {
    const { notes } = await show(lines('country,n', 'NA,NA', 'DE,2'));
    expect(notes).toEqual([
      expect.stringMatching(/"country".*--missing/),
      expect.stringMatching(/"n", NA was read as missing/),
    ]);
  });

  test('options add markers, give types and set the zone', async () => {
    expect((await column(['-', '1'], { missing: ['-'] })).rows[0][0]).toBeNull();
    expect((await column(['1.50'], { type: { x: 'text' } })).rows[0][0]).toBe('1.50');
    await expect(column(['2.6'], { type: { x: 'integer' } })).rejects.toThrow(
      /would not all survive/,
    );
    const berlin = projectWith(
      { 't.csv': lines('at', '2025-07-01 12:00') },
      { settings: { 'time-zone': 'Europe/Berlin' } },
    );
    const sentences = [
      '"at" is 2025-07-01T10:00Z',
      '"at" is 2025-07-01T12:00',
      'the maximum of "at" is 2025-07-01T10:00Z',
    ];
    expect((await berlin.check('t.csv', ...sentences)).status).toBe('passed');
  });
});

describe('the form of a file', () => {
  test('a long row and an open quote are errors that give the line', async () => {
    await expect(show(lines('a,b', '1,"x', 'y"', '5,6,7'))).rejects.toThrow(/line 4, has 3 cells/);
    await expect(show(lines('a,b', '1,2', '3,"x'))).rejects.toThrow(/line 3, opens a quote/);
    await expect(show('')).rejects.toThrow(/is empty/);
  });

  test('short rows are filled and empty ones skipped, each with a note', async () => {
    expect(await show('a;b\r\n1\n;\r\n2;3')).toMatchObject({
      rows: [
        ['1', null],
        ['2', '3'],
      ],
      notes: [expect.stringContaining('line 3'), expect.stringContaining('line 2')],
    });
  });

  test('in a file of one column, an empty line between values is missing', async () => {
    expect((await show(lines('a', '1', '', '2', ''))).rows).toEqual([['1'], [null], ['2']]);
  });

  test('records are the same however the text is cut into pieces', () => {
    const text = 'a,"b ""q""\r\nc"\r\n "x" ,\r"",y\n\nz';
    const whole = new CsvTokenizer(',', 't').push(text, true);
    expect(whole.map(({ cells }) => cells)).toEqual([
      ['a', 'b "q"\r\nc'],
      ['x', null],
      ['', 'y'],
      [null],
      ['z'],
    ]);
    for (let cut = 0; cut < text.length; cut++) {
      const tokenizer = new CsvTokenizer(',', 't');
      expect([
        ...tokenizer.push(text.slice(0, cut)),
        ...tokenizer.push(text.slice(cut)),
        ...tokenizer.push('', true),
      ]).toEqual(whole);
    }
  });
});

test('a late cell is read as it would be at the start of the file', async () => {
  const early = [
    '1',
    '1.5',
    '1e3',
    'true',
    '2024-01-31',
    '2024-01-31 09:30:00',
    '09:30',
    'word',
    'NA',
    '',
  ];
  const late = [
    '2.66',
    '007',
    ' 3',
    'NA',
    'null',
    '""',
    '"7"',
    '',
    '  ',
    '1e-30',
    '70000000000000000001',
    'NaN',
    '2024-02-30',
    '2024-01-31T09:30Z',
    '2024-01-31 09:30:00.1234567',
    '"a\nb"',
  ];
  const pairs = fc.array(
    fc.tuple(fc.constantFrom(...early), fc.constantFrom(...late), fc.constantFrom(...late)),
    { minLength: 4, maxLength: 4 },
  );
  await fc.assert(
    fc.asyncProperty(
      pairs,
      fc.constantFrom('', '', '', ',,,,\n', 'short\n', 'k,1,2,3,4\r\n'),
      async (cells, odd) => {
        const row = (at) => `${'k'.repeat(60)},${cells.map((each) => each[at]).join(',')}\n`;
        const path = projectWith({
          't.csv': `k,a,b,c,d\n${row(0).repeat(2200)}${row(1)}${odd}${row(2)}`,
        }).path('t.csv');
        const load = () => loadCsv(engine, { path, name: 't.csv' }, {});
        const [guessed, loaded] = [
          await scanInPlace(engine, { path, name: 't.csv' }, {}, load),
          await load(),
        ];
        expect(guessed.guess).toBeDefined();
        const [a, b] = [
          await shown(new TableHandle(guessed, '')),
          await shown(new TableHandle(loaded, '')),
        ];
        expect({ ...a, rows: a.rows.slice(2199) }).toEqual({ ...b, rows: b.rows.slice(2199) });
      },
    ),
    { seed: 1, numRuns: 15 },
  );
});
