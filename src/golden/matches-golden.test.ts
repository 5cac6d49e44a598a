import { readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { lines } from '../../test/folder.js';
import { engine, projectWith } from '../../test/in-process.js';
import { Catalogue } from '../language/catalogue.js';
import { checkResultOf, judge } from '../language/check.js';
import { Session } from '../project/session.js';
import { Workspace } from '../project/workspace.js';
import { runSql } from '../transforms/run-sql.js';
import { goldenNamed } from './golden-files.js';
import { acceptChange } from './pending.js';

const GOLDEN = 'it matches the golden "t" by "id"';
const priced = (price) => [{ id: 1, price, on: new Date('2024-01-31') }];
const catalogue = new Catalogue();

/** Starts a run in the project. Each call of the result is one test, on rows or on a query. */
async function newRun(project, update = false) {
  await setTimeout(2);
  const session = new Session(project.session.project, engine, { update });
  return async (source, text = GOLDEN, file = 'features/a.feature') => {
    const workspace = new Workspace(session, project.path(file));
    workspace.put('t', typeof source === 'string' ? await runSql(workspace, source) : await project.open(source));
    return checkResultOf(workspace, await judge(workspace, [catalogue.readStatement({ text })])).results[0];
  };
}

const once = async (project, ...args) => (await newRun(project))(...args);
const update = async (project, ...args) => (await newRun(project, true))(...args);
const accept = (project) => acceptChange(project.session, goldenNamed(project.path('golden'), 't'));

async function recorded(source = priced(1), sentence = GOLDEN) {
  const project = projectWith();
  expect(await update(project, source, sentence)).toMatchObject({ status: 'passed' });
  return project;
}

test('a missing golden fails, and leaves a pending one except in CI', async () => {
  for (const env of [{}, { CI: 'true' }]) {
    const project = projectWith({}, { env });
    expect(await once(project, priced(1))).toMatchObject({ status: 'failed', hint: expect.stringContaining('rowproof review') });
    expect(['golden/t.csv', 'golden/t.new.csv', 'golden'].map(project.has)).toEqual([false, !env.CI, !env.CI]);
  }
});

test('an accepted change is the golden that an update would have written', async () => {
  const [project, updated] = [await recorded(), await recorded(priced(100))];
  expect((await once(project, priced(100))).message).toBe('1 of 1 row changed, 0 added, 0 removed\n"price": the new value is the old one × 100');
  await accept(project);
  for (const file of ['golden/t.csv', 'golden/t.json']) expect(project.read(file)).toBe(updated.read(file));
  expect(['golden/t.new.csv', 'golden/t.new.json'].map(project.has)).toEqual([false, false]);
});

test('a golden is sorted by its key, and keeps a row whose one value is missing', async () => {
  const table = [{ id: 10 }, { id: null }, { id: 9 }];
  const project = await recorded(table);
  expect(project.read('golden/t.csv')).toBe(lines('id', '9', '10', ''));
  expect(JSON.parse(project.read('golden/t.json'))).toMatchObject({ formatVersion: 1, key: ['id'], owner: 'features/a.feature' });
  expect((await once(project, table)).status).toBe('passed');
});

test('a name cannot leave the folder, or differ from another only by case', async () => {
  const project = await recorded();
  for (const name of ['../t', '/t', 't.new', 'T'])
    expect((await update(project, priced(1), `it matches the golden "${name}"`)).status).toBe('error');
});

test.each([
  ['t.csv', (text) => text.replace(/1,1.*\n/, '<<<<<<< ours\n$&=======\n$&>>>>>>> theirs\n'), 't.csv has a merge conflict at line 2'],
  ['t.json', (text) => `<<<<<<< ours\n${text}`, 't.json has a merge conflict at line 1'],
  ['t.csv', (text) => text.slice(0, -3), 'line 2: it ends in the middle'],
  ['t.csv', () => '', 'line 1: it ends in the middle'],
  ['t.csv', (text) => `${text}2,2\n`, 'line 3: it has 2 cells, not 3'],
  ['t.csv', (text) => text.replace('price', 'cost'), 'line 1: these are not the columns'],
  ['t.csv', (text) => text.replace('1,1', '1,one'), 'line 2: "price" should hold integers'],
  ['t.csv', (text) => text.replace('01-31', '01-31 10:00'), 'line 2: "on" should hold dates'],
  ['t.csv', () => Buffer.from([255, 254, 10]), 'not UTF-8'],
  ['t.json', (text) => text.slice(0, 40), 'not valid JSON'],
  ['t.json', () => '{"formatVersion":2}', 'Upgrade rowproof'],
])('damage to %s is an error, and nothing overwrites it (%#)', async (name, damage, said) => {
  const project = await recorded();
  await once(project, priced(2));
  const file = `golden/${name}`;
  const damaged = Buffer.from(damage(project.read(file)));
  project.write({ [file]: damaged });
  expect(await update(project, priced(2))).toMatchObject({ status: 'error', message: expect.stringContaining(said) });
  await expect(accept(project)).rejects.toThrow(said);
  expect(readFileSync(project.path(file))).toEqual(damaged);
});

test('a key that the golden lacks is a change that can be accepted', async () => {
  const project = await recorded();
  const renamed = [[{ code: 1, price: 1 }], 'it matches the golden "t" by "code"'];
  expect((await once(project, ...renamed)).message).toContain('"id" is now named "code"');
  await accept(project);
  expect((await once(project, ...renamed)).status).toBe('passed');
});

const LENIENT = `${GOLDEN} within 1`;

test("tests that name one golden leave each other's change alone", async () => {
  const project = await recorded();
  const run = await newRun(project);
  await run(priced(5));
  await Promise.all([run(priced(1)), run(priced(6), LENIENT), run(priced(7), LENIENT)]);
  await once(project, priced(1), GOLDEN, 'other.test.ts');
  await once(project, priced(2), LENIENT);
  expect(project.read('golden/t.new.csv')).toContain('1,5,');
});

test.each([
  ['its code is put right', priced(1), GOLDEN],
  ['it is given a tolerance', priced(2), LENIENT],
])('a test takes its change back once %s', async (_, ...later) => {
  const project = await recorded();
  await once(project, priced(2));
  await once(project, ...later);
  expect(project.has('golden/t.new.csv')).toBe(false);
});

test('tests that disagree cannot both update one golden', async () => {
  const project = await recorded();
  const run = await newRun(project, true);
  const results = await Promise.all([run(priced(2)), run(priced(3))]);
  expect(results.map(({ status }) => status).sort()).toEqual(['failed', 'passed']);
  expect(project.read('golden/t.csv')).toContain(results[0].status === 'passed' ? '1,2,' : '1,3,');
});

test('a large golden is Parquet, and needs no join while it is unchanged', async () => {
  const query = (odd) => `SELECT i AS id, CASE WHEN i = 7 THEN ${odd} ELSE 0 END AS n FROM range(100001) t(i)`;
  const project = await recorded();
  await update(project, query(0));
  expect(['golden/t.csv', 'golden/t.parquet'].map(project.has)).toEqual([false, true]);
  const store = vi.spyOn(engine, 'store');
  expect(await once(project, `${query(0)} ORDER BY id DESC`)).toMatchObject({ status: 'passed', passing: 100_001 });
  expect(store.mock.calls.flat().join()).not.toContain('JOIN');
  store.mockRestore();
  expect(await once(project, query(1))).toMatchObject({ status: 'failed', failing: 1 });
  project.write({ 'golden/t.parquet': readFileSync(project.path('golden/t.new.parquet')) });
  expect(await update(project, query(0))).toMatchObject({ status: 'error', message: expect.stringContaining('damaged') });
});

test('a masked column is compared and kept as stand-ins', async () => {
  const row = (email) => [{ id: 1, email }];
  const project = await recorded(row('ann@example.com'));
  const withSettings = (settings) => ({ ...project, session: { project: { ...project.session.project, settings } } });
  const masking = withSettings({ mask: ['email'] });
  expect((await once(masking, row('ann@example.com'))).status).toBe('passed');
  await update(masking, row('ann@example.com'));
  const changed = await once(masking, row('bob@example.com'));
  expect(changed).toMatchObject({ status: 'failed', diff: { cells: { email: 1 } } });
  expect(JSON.stringify([changed, project.read('golden/t.csv'), project.read('golden/t.new.csv')])).not.toContain('example');
  expect(await once(project, row('ann@example.com'))).toMatchObject({ status: 'error', message: expect.stringContaining('--mask') });
});
