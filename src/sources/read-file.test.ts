import { expect, test } from 'vitest';
import { lines } from '../../test/folder.js';
import { projectWith } from '../../test/in-process.js';
import { selectAll } from '../table/selection.js';
import { writeFile } from './write-file.js';

test('JSON keeps every digit, and its text stays text unless it is a date', async () => {
  const json =
    '[{"n":70000000000000000001,"d":0.10000000000000000001,"s":"12","at":"2024-01-31"},{"n":2,"o":{"b":1.10,"a":[]}}]';
  expect(await projectWith({ 't.json': json }).show('t.json')).toMatchObject({
    types: ['integer', 'decimal', 'text', 'date', 'nested'],
    rows: [
      ['70000000000000000001', '0.10000000000000000001', '12', '2024-01-31', null],
      ['2', null, null, null, expect.stringMatching(/^\{"a":\[\],"b":1.10?\}$/)],
    ],
  });
});

test.each([
  ['t.json', '[{"a":1},{"a":', /not valid JSON at row 2/],
  ['t.jsonl', '{"a":1}\n5\n', /row 2, is a number/],
  ['t.json', ' ', /is empty/],
  ['t.parquet', 'a,b\n', /no Parquet file/],
])('a broken %s gets a plain error', async (name, text, message) => {
  await expect(projectWith({ [name]: text }).show(name)).rejects.toThrow(message);
});

test('a missing file suggests its neighbour', async () => {
  await expect(projectWith({ 'staff.csv': 'a' }).show('staf.csv')).rejects.toThrow(
    /Did you mean "staff.csv"/,
  );
});

test('a name with brackets is no glob', async () => {
  const project = projectWith({
    't[1].csv': `a\n${'1\n'.repeat(200_000)}`,
    't1.csv': lines('a', '2'),
  });
  expect((await project.check('t[1].csv', '"a" is 1')).status).toBe('passed');
});

test('only a file for a person is guarded against formulas', async () => {
  const project = projectWith({ 't.csv': lines('=a,n', '=1+1,-1.50', '-5,2') });
  const { relation } = await project.open('t.csv');
  for (const audience of ['person', 'program'])
    await writeFile(selectAll(relation), project.path(`${audience}.csv`), audience);
  expect(project.read('person.csv')).toBe(lines("'=a,n", "'=1+1,-1.50", '-5,2'));
  expect(project.read('program.csv')).toBe(project.read('t.csv'));
});

test.each(['csv', 'json', 'jsonl', 'parquet'])(
  'a table with no rows is written as %s',
  async (format) => {
    const project = projectWith({ 't.csv': lines('a,b') });
    await writeFile(
      selectAll((await project.open('t.csv')).relation),
      project.path(`out.${format}`),
      'program',
    );
    expect(project.read(`out.${format}`).replace(/\s|(?<=^PAR1)[^]*/g, '')).toBe(
      { csv: 'a,b', json: '[]', jsonl: '', parquet: 'PAR1' }[format],
    );
  },
);
