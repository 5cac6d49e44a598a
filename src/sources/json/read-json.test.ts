import { expect, test } from 'vitest';
import { projectWith } from '../../../test/in-process.js';
import { JsonScanner } from './scanner.js';

const show = (name, text, settings = {}) => projectWith({ [name]: text }, { settings }).show(name);

test.each([
  ['t.json', '[{"b":1,"2024":"x"},{"2024":"y","b":2}]'],
  ['t.json', '[["b","2024"],[1,"x"],[2,"y"]]'],
  ['t.json', '{"b":1,"2024":"x"}\n{"b":2,"2024":"y"}'],
  ['t.jsonl', '{"b":1,"2024":"x"}\r\n\r\n{"b":2,"2024":"\\u0079"}\r\n'],
  ['t.jsonl', '["b","2024"]\n[1,"x"]\n[2,"y"]\n'],
  ['t.jsonl', '[{"b":1,"2024":"x"},{"b":2,"2024":"y"}]'],
  ['unnamed', Buffer.from('\ufeff[{"b":1,"2024":"x"},{"b":2,"2024":"y"}]', 'utf16le')],
])('%s holding %s is the same table', async (name, text) => {
  expect(await show(name, text)).toEqual({
    names: ['b', '2024'],
    types: ['integer', 'text'],
    rows: [
      ['1', 'x'],
      ['2', 'y'],
    ],
    notes: [],
  });
});

test('NaN is a number, regional dates are dates, and a marker may stand among numbers', async () => {
  const text =
    '[{"f":NaN,"d":"31/01/2024","n":"-","s":"1,5"},{"f":1.5,"d":"01/02/2024","n":2,"s":"2"}]';
  expect(await show('t.json', text, { missing: ['-'] })).toMatchObject({
    types: ['float', 'date', 'integer', 'text'],
    rows: [
      ['NaN', '2024-01-31', null, '1,5'],
      ['1.5', '2024-02-01', '2', '2'],
    ],
  });
});

test('a key that first comes late is a column of every row', async () => {
  const { rows } = await show('t.jsonl', `${`{"a":"${'x'.repeat(200)}"}\n`.repeat(400)}{"b":1}`);
  expect([rows.length, rows[0][1], rows[400]]).toEqual([401, null, [null, '1']]);
});

test('one object that wraps the rows gets a note', async () => {
  expect((await show('t.json', '{"data":[{"a":1}]}')).notes).toEqual([
    expect.stringMatching(/one row.*"data"/),
  ]);
});

test.each([
  ['[{"a":1,"a":2}]', /row 1, has the key "a" twice/],
  ['[{"a":1},\n]', /line 2: a comma follows the last item/],
  ['[{"a":1,}]', /a comma follows the last item/],
  ['// note\n[]', /a comment/],
  ["[{'a':1}]", /single or curly quotes/],
  ['[{"a":01}]', /not valid JSON/],
  ['[{"a":"\\ud800"}]', /half of a character/],
  ['[{"a":1}', /ends too soon/],
  ['[{"a":1}] x', /not valid JSON/],
  ['[["a"],[1,2]]', /row 1, has 2 cells/],
  ['[{"a":1},[1]]', /row 2, is an array/],
])('%s is refused with its cause', async (text, cause) => {
  await expect(show('t.json', text)).rejects.toThrow(cause);
});

test('rows are the same however the text is cut into pieces', () => {
  const text =
    ' [ {"a":-12.5e+3,"b":"q\\"\\\\","c":[true,{"z":null,"y":-Infinity}]} , {"a":1234567890123} ] ';
  const scan = (...pieces) => {
    const scanner = new JsonScanner('t', {}, false);
    return [...pieces.flatMap((piece) => scanner.push(piece)), ...scanner.push('', true)].map(
      ({ cells }) => cells,
    );
  };
  for (let cut = 0; cut <= text.length; cut++) {
    expect(scan(text.slice(0, cut), text.slice(cut))).toEqual([
      ['-12.5e+3', 'q"\\', '[true,{"y":"-Infinity","z":null}]'],
      ['1234567890123'],
    ]);
  }
});
