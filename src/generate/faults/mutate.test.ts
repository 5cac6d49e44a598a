import { expect, test } from 'vitest';
import { mutated, shop } from '../../../test/contracts.js';
import { projectWith, shown } from '../../../test/in-process.js';
import { storedCopy } from '../../contracts/stored-copy.js';
import { profileOf } from '../../contracts/suggest/profile.js';
import { columnFaults, rowFaults } from './faults.js';

test('each fault does to the table what it says', async () => {
  const { open, session } = await shop();
  const relation = await storedCopy(await (await open('t.csv')).settled());
  const cells = async (index, kind) => {
    const link = { table: 'shops', target: 'id', greatest: '7' };
    const profile = await profileOf(relation, relation.columns[index]);
    const faults = [
      ...rowFaults(6, 1),
      ...columnFaults(relation, profile, 1, index === 0 ? link : undefined),
    ];
    const mutant = await faults.find((fault) => fault.kind === kind).inject(relation);
    return mutant && (await shown(session.fresh(mutant))).rows.map((row) => row[index]);
  };
  expect(await cells(2, 'scaled')).toEqual(['150', '225', null, '400', '500', '600']);
  expect(await cells(2, 'negated')).toEqual(['-1.5', '-2.25', null, '-4', '-5', '-6']);
  expect(await cells(2, 'constant')).toEqual(['1.5', '1.5', null, '1.5', '1.5', '1.5']);
  expect(await cells(2, 'swapped')).toEqual(['0', '0', '0', '0', '0', '0']);
  expect(await cells(2, 'cut-off')).toEqual(['1.5', '2.25', null]);
  expect((await cells(3, 'day-month')).slice(0, 4)).toEqual([
    '2024-02-01',
    '2024-01-20',
    '2024-03-03',
    '2024-05-04',
  ]);
  expect((await cells(3, 'stale'))[0]).toBe('2023-01-02');
  expect((await cells(1, 'case'))[0]).toBe('A');
  expect((await cells(1, 'whitespace'))[0]).toBe('a ');
  expect((await cells(1, 'new-category'))[0]).toBe('other');
  expect((await cells(0, 'orphan'))[0]).toBe('8');
  for (const kind of ['scaled', 'negated', 'constant'])
    expect(await cells(4, kind)).toBeUndefined();
});

const COUNTED = Array.from({ length: 400 }, (_, index) => ({ n: index + 1 }));

test('a sentence that only warns, or that skips every row, catches nothing', async () => {
  const { faults } = await mutated(projectWith(), COUNTED, [
    '"n" is above 0',
    '"n" is unique, or warn',
  ]);
  expect(faults.filter(({ caught }) => caught).map(({ kind }) => kind)).toEqual(['negated']);
});

test('no suggestion gives away a value of a masked column', async () => {
  const project = projectWith({}, { settings: { mask: ['pay'] } });
  const { faults } = await mutated(
    project,
    [{ pay: 4711 }, { pay: 4712 }],
    ['it has at least 1 row'],
  );
  expect(faults.find(({ kind }) => kind === 'scaled').suggestion).toBeNull();
  expect(JSON.stringify(faults)).not.toContain('47');
});

test.each([
  ['"n" is below 5', 'this one does not'],
  ['it matches the golden "g"', 'A golden is for one real table'],
])('a contract with %s is not scored', async (sentence, says) => {
  await expect(mutated(projectWith(), COUNTED, [sentence])).rejects.toThrow(says);
});
