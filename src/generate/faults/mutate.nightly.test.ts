import { expect, test } from 'vitest';
import { mutated, shop } from '../../../test/contracts.js';
import { projectWith } from '../../../test/in-process.js';
import { FAULT_KINDS } from './faults.js';

test('the sentences suggested for a weak contract hold, and catch every fault that it missed', async () => {
  const project = await shop();
  const weak = await mutated(project, 't.csv', ['it has at least 1 row']);
  expect(weak.score).toBe(0);
  expect(new Set(weak.faults.map(({ kind }) => kind))).toEqual(new Set(FAULT_KINDS));
  const suggestions = [...new Set(weak.faults.map(({ suggestion }) => suggestion))];
  expect(suggestions).toContain('"shop_id" is found in "id" of "shops"');
  const strong = await mutated(project, 't.csv', suggestions);
  expect(strong.faults.map(({ caughtBy }) => caughtBy)).toEqual(
    weak.faults.map(({ suggestion }) => expect.arrayContaining([suggestion])),
  );
});

const COUNTED = Array.from({ length: 400 }, (_, index) => ({ n: index + 1 }));

test('a large table is sampled, but a sentence about the whole is judged on the whole', async () => {
  const { faults, notes } = await mutated(
    projectWith(),
    COUNTED,
    ['the sum of "n" is at least 80200'],
    { sampleRows: 50 },
  );
  expect(notes).toEqual([expect.stringMatching(/on a sample of \d\d of the 400 rows/)]);
  expect(faults.filter(({ caught }) => !caught).map(({ kind }) => kind)).toEqual([
    'doubled',
    'scaled',
  ]);
});
