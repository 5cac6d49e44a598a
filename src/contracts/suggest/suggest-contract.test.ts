import { expect, test } from 'vitest';
import { suggested } from '../../../test/contracts.js';
import { projectWith } from '../../../test/in-process.js';
import { roundBetween } from './round.js';
import { patternOf } from './text-pattern.js';

const orders = (from, count) =>
  Array.from({ length: count }, (_, index) => {
    const n = from + index;
    return {
      id: n,
      sku: `K${String(n % 97).padStart(2, '0')}`,
      status: ['new', 'paid', 'paid'][n % 3],
      price: 10 + ((n * 37) % 400) / 10,
      day: new Date(Date.UTC(2024, 0, 1 + Math.floor(n / 10))),
      note: n % 4 === 0 ? null : `note ${'x'.repeat(n % 30)}.`,
    };
  });

test('a suggested contract says what stands out, and leaves room for the next delivery', async () => {
  const project = projectWith();
  const sentences = await suggested(project, orders(1, 300));
  expect(sentences).toEqual(
    expect.arrayContaining([
      'it has the columns "id", "sku", "status", "price", "day", "note"',
      'the key is "id"',
      '"sku" matches "^[A-Z]\\d{2}$"',
      '"status" is one of "new", "paid"',
      '"day" never decreases',
      expect.stringMatching(/^"price" is between 0 and \d0$/),
      expect.stringMatching(/^the missing share of "note" is at most 0\.\d+$/),
    ]),
  );
  expect((await project.check(orders(301, 360), ...sentences)).status).toBe('passed');
});

test('odd names and values are quoted, and what no step can hold is left out', async () => {
  const project = projectWith();
  const rows = Array.from({ length: 24 }, (_, n) => ({
    'say "hi"': n % 2 ? `it's "x"` : 'y',
    lines: n % 2 ? 'a\nb' : 'c',
    slash: n % 2 ? 'a\\' : 'b',
    nested: { n },
    odd: [NaN, Infinity, 1e300, n][n % 4],
    none: null,
  }));
  const sentences = await suggested(project, rows);
  expect(sentences).toContain(`'say "hi"' is one of "it's \\"x\\"", "y"`);
  expect(sentences.join()).not.toContain('\n');
  expect((await project.check(rows, ...sentences)).status).toBe('passed');
});

test('no value of a masked column is given away', async () => {
  const project = projectWith({}, { settings: { mask: ['status', 'price'] } });
  const about = (await suggested(project, orders(1, 60))).filter((each) =>
    /"(?:status|price)" /.test(each),
  );
  expect(about).toContain('"status" is never missing');
  expect(about.join()).not.toMatch(/one of|between|paid/);
});

test('a table with no rows is refused', async () => {
  await expect(suggested(projectWith({ 'a.csv': 'id\n' }), 'a.csv')).rejects.toThrow('has no rows');
});

test.each([
  [['AB-12', 'CD-3456'], '^[A-Z]{2}-\\d+$'],
  [['$1.50', '$12.00'], '^\\$\\d+\\.\\d{2}$'],
  [['Ann', 'Bob'], undefined],
  [['A1', '1A'], undefined],
])('the codes %j have the pattern %s', (texts, pattern) => {
  expect(patternOf(texts)).toBe(pattern);
});

test.each([
  [10_000, 9003, '9500'],
  [0.0339, 0.0046, '0.02'],
  [-7, 7, '0'],
])('a round number between %d and %d is %s', (near, far, round) => {
  expect(roundBetween(near, far)).toBe(round);
});
