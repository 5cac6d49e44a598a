import { expect, test } from 'vitest';
import { mutated } from '../../../test/contracts.js';
import { lines } from '../../../test/folder.js';
import { projectWith, shown } from '../../../test/in-process.js';
import { storedCopy } from '../../contracts/stored-copy.js';
import { profileOf } from '../../contracts/suggest/profile.js';
import { columnFaults, FAULT_KINDS, rowFaults } from './faults.js';

const CSV = lines(
  'shop_id,kind,price,day,zero',
  '1,a,1.50,2024-01-02,0',
  '2,b,2.25,2024-01-20,0',
  '1,a,,2024-03-03,0',
  '2,b,4.00,2024-04-05,0',
  '1,a,5.00,2024-04-25,0',
  '2,b,6.00,2024-04-26,0',
);

async function shop(settings = {}) {
  const project = projectWith({ 't.csv': CSV }, { settings: { seed: 1, ...settings } });
  project.workspace.put('shops', await project.open([{ id: 1 }, { id: 2 }, { id: 7 }]));
  return project;
}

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

test('a sentence that only warns, or that skips every row, catches nothing', async () => {
  const { faults } = await mutated(projectWith(), COUNTED, [
    '"n" is above 0',
    '"n" is unique, or warn',
  ]);
  expect(faults.filter(({ caught }) => caught).map(({ kind }) => kind)).toEqual(['negated']);
});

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
