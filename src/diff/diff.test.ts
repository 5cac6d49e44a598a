import { expect, test } from 'vitest';
import { lines } from '../../test/folder.js';
import { projectWith } from '../../test/in-process.js';
import { diff } from './diff.js';

async function compare(before, after, options = {}) {
  const project = projectWith({
    'a.csv': lines(...before.split(' ')),
    'b.csv': lines(...after.split(' ')),
  });
  const [a, b] = [await project.open('a.csv'), await project.open('b.csv')];
  return (await diff({ before: a.relation, after: b.relation }, options)).result;
}

const key = { key: ['id'] };
const within = (amount, percent = false) => ({
  ...key,
  within: [{ tolerance: { amount, percent } }],
});

test.each([
  ['a key is found', 'id,x 1,3 2,3 3,3', 'id,x 1,3 2,9 4,3', {}, [1, 1, 1]],
  [
    'long integers stay distinct',
    'id,x 1,9007199254740992',
    'id,x 1,9007199254740993',
    key,
    [0, 0, 1],
  ],
  [
    'a tolerance includes its ends',
    'id,x 1,2.4449999 2,1.00 3,5.00',
    'id,x 1,2.4450001 2,1.01 3,5.02',
    within('0.01'),
    [0, 0, 1],
  ],
  [
    'NaN and infinity are near only themselves',
    'id,x 1,NaN 2,NaN 3,Infinity',
    'id,x 1,5 2,NaN 3,5',
    within('1', true),
    [0, 0, 2],
  ],
  ['one stray word is one changed cell', 'id,x 1,1.0 2,2.0', 'id,x 1,1 2,abc', key, [0, 0, 1]],
  [
    'a missing key part equals a missing one',
    'id,t,n 1,A,1 1,,2',
    'id,t,n 1,A,1 1,,3',
    { key: ['id', 't'] },
    [0, 0, 1],
  ],
  [
    'copies count',
    'bay,item ,rope ,rope 4,tape',
    'bay,item 4,tape 4,tape ,rope',
    { key: false },
    [1, 1, 0],
  ],
  [
    'under a repeated key equal rows cancel',
    'id,x 1,a 1,b 2,c',
    'id,x 1,b 1,z 2,d',
    key,
    [1, 1, 1],
  ],
  ['missing is not empty text', 'id,x 1,"" 2, 3,a', 'id,x 1, 2,"" 3,a', key, [0, 0, 2]],
])('%s', async (_, before, after, options, [added, removed, changed]) => {
  expect(await compare(before, after, options)).toMatchObject({
    status: 'different',
    rows: { added, removed, changed },
    columns: { retyped: [] },
  });
});

test('a column that is added, removed or of another type is a difference', async () => {
  expect(await compare('id,a,x 1,1,1', 'id,b,x 1,1,true')).toMatchObject({
    status: 'different',
    columns: { added: ['b'], removed: ['a'], retyped: ['x'] },
  });
});

test('a tolerance with no key to pair rows by is an error', async () => {
  await expect(
    compare('x 1.5 1.5', 'x 1.5 1.6', { ...within('1'), key: undefined }),
  ).rejects.toThrow(/needs a key/);
});
