import fc from 'fast-check';
import { expect, test } from 'vitest';
import { lines } from '../../test/folder.js';
import { projectWith } from '../../test/in-process.js';
import { Decimal } from './decimal.js';

// Numbers that crowd around one another, so that floats tie and tolerances are met exactly.
const near = (bases) =>
  fc
    .tuple(
      fc.constantFrom(...bases),
      fc.constantFrom('0', '0', '0.01', '-0.01', '1', '1e-20', '-1e-20'),
    )
    .map(([base, step]) => new Decimal(base).plus(step).toFixed());
const BASES = ['0', '1', '-1', '0.9', '100', '-2.5', '9007199254740993', '70000000000000000001'];
const KINDS = {
  integers: fc.constantFrom('0', '1', '-1', '100', '101', '9007199254740993', '9007199254740992'),
  decimals: near(BASES.slice(0, 6)),
  floats: fc.constantFrom(
    '9e-1',
    '1.01e0',
    '1e2',
    '-2.5e0',
    '1e-20',
    '0e0',
    '9.007199254740992e15',
    '1e300',
  ),
  dirty: fc.oneof(near(BASES), fc.constantFrom('abc', '1.00e0', '.9', '1e400')),
};
const column = fc
  .constantFrom(...Object.values(KINDS))
  .chain((cell) => fc.array(cell, { minLength: 6, maxLength: 6 }));

const RULES = {
  above: (a, b) => a.gt(b),
  below: (a, b) => a.lt(b),
  'at least': (a, b) => a.gte(b),
  'at most': (a, b) => a.lte(b),
  '': (a, b) => a.eq(b),
  'within 0.01': (a, b) => a.minus(b).abs().lte('0.01'),
  'within 1%': (a, b) => a.minus(b).abs().lte(b.abs().div(100)),
};

test('cells compare with a value or a column as exact arithmetic does, whatever their types', async () => {
  await fc.assert(
    fc.asyncProperty(column, column, near(BASES), async (left, right, bound) => {
      const project = projectWith({
        't.csv': lines('a,b', ...left.map((cell, row) => `${cell},${right[row]}`)),
      });
      const cases = Object.entries(RULES).flatMap(([words, rule]) =>
        [bound, 'the column "b"'].flatMap((value) => {
          const others = value === bound ? left.map(() => bound) : right;
          const isText = (cells) => cells.includes('abc') || cells.includes('1e400');
          // Two columns of text are equal as text, and two stray words are in the order of text.
          if (value !== bound && isText(left) && isText(right)) return [];
          const passing = left.filter(
            (cell, row) =>
              ![cell, others[row]].includes('abc') &&
              rule(new Decimal(cell), new Decimal(others[row])),
          ).length;
          return [
            {
              sentence: words.startsWith('within')
                ? `"a" is ${value} ${words}`
                : `"a" is ${words} ${value}`,
              passing,
            },
          ];
        }),
      );
      const { results } = await project.check(
        't.csv',
        ...cases.map(({ sentence }) => `${sentence} in at least 0% of rows`),
      );
      expect(
        results.map(({ passing }, index) => ({ sentence: cases[index].sentence, passing })),
      ).toEqual(cases);
    }),
    { seed: 1, numRuns: 12 },
  );
});

test('a number has one exact spelling', async () => {
  const spellings = {
    '1.50': '1.5',
    '-0.0': '0',
    '.5': '0.5',
    '-.50': '-0.5',
    '1e-5': '0.00001',
    '1.20E+3': '1200',
    '0e5': '0',
    '100': '100',
    inf: 'Infinity',
  };
  const { rows } = await projectWith({ 't.csv': lines('x', ...Object.keys(spellings)) }).show(
    't.csv',
  );
  expect(rows.flat()).toEqual(Object.values(spellings));
});
