import { expect, test } from 'vitest';
import { lines } from '../../test/folder.js';
import { projectWith } from '../../test/in-process.js';

const SENTENCE = 'it matches the golden "t" by "id"';
const rows = [
  { id: 10, note: 'a\r\nb\\n', n: 0.1 + 0.2, big: 2n ** 70n, at: new Date('2024-01-31T09:30Z'), none: null, bytes: Buffer.from([0, 92, 255]), tags: { a: [1] } },
  { id: 9, note: '', n: NaN, big: null, at: null, none: null, bytes: null, tags: null },
  { id: 11, note: 'NULL', n: 1e-300, big: 1n, at: null, none: null, bytes: Buffer.from([]), tags: [] },
];

async function recorded(table = rows, sentence = SENTENCE) {
  const project = projectWith();
  project.workspace.update = true;
  expect((await project.check(table, sentence)).status).toBe('passed');
  project.workspace.update = false;
  return project;
}

test('a missing golden fails, and leaves a pending one except in CI', async () => {
  for (const env of [{}, { CI: 'true' }]) {
    const project = projectWith({}, { env });
    expect((await project.check(rows, SENTENCE)).status).toBe('failed');
    expect([project.has('golden/t.csv'), project.has('golden/t.new.csv')]).toEqual([false, !env.CI]);
  }
});

test("every value survives a golden, and git's conversion of line ends", async () => {
  const project = await recorded();
  project.write({ 'golden/t.csv': project.read('golden/t.csv').replaceAll('\n', '\r\n') });
  expect((await project.check(rows, SENTENCE)).results).toMatchObject([{ status: 'passed' }]);
  const changed = await project.check(rows.with(1, { ...rows[1], note: null }), SENTENCE);
  expect(changed.results).toMatchObject([{ status: 'failed', samples: [{ before: { note: '' }, values: { id: '9', note: null } }] }]);
});

test('a golden is sorted by its key, and keeps a row whose one value is missing', async () => {
  const table = [{ id: 10 }, { id: null }, { id: 9 }];
  const project = await recorded(table);
  expect(project.read('golden/t.csv')).toBe(lines('id', '9', '10', ''));
  expect(JSON.parse(project.read('golden/t.json'))).toMatchObject({ formatVersion: 1, key: ['id'], owner: 'features/a.feature' });
  expect((await project.check(table, SENTENCE)).status).toBe('passed');
});

test('a name cannot leave the folder, and a newer format is refused', async () => {
  const project = await recorded();
  project.write({ 'golden/t.json': '{"formatVersion":2}' });
  const { results } = await project.check(rows, 'it matches the golden "../t"', SENTENCE);
  expect(results).toMatchObject([{ status: 'error' }, { status: 'error', message: expect.stringContaining('Upgrade rowproof') }]);
});
