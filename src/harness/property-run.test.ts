import { expect, test } from 'vitest';
import { contractOf } from '../../test/contracts.js';
import { projectWith } from '../../test/in-process.js';
import { Catalogue } from '../language/catalogue.js';
import { readScenarios } from '../language/contract.js';
import { Workspace } from '../project/workspace.js';
import { PropertyRun } from './property-run.js';
import { ScenarioRun } from './scenario-run.js';

const keep = async ({ result }) => result;
const any = (tries = 8) =>
  `Given any table "t" that meets the contract "t.feature", tried ${tries} times`;
const sql = (query) => `When I run the SQL:\n"""\n${query}\n"""`;
const NUMBERS = ['"n" holds integers', '"n" is never missing', '"n" is between 1 and 40'];

async function run(contract, steps, { Run = PropertyRun, settings = {}, files = {} } = {}) {
  const scenario = typeof steps === 'string' ? steps : ['Scenario: S', ...steps].join('\n');
  const project = projectWith(
    { 't.feature': contractOf(...contract), 'a.feature': `Feature: F\n${scenario}\n`, ...files },
    { settings: { seed: 1, ...settings } },
  );
  const [written] = await readScenarios(project.path('a.feature'));
  const workspace = Object.assign(new Workspace(project.session, project.path('a.feature')), {
    update: true,
  });
  const { results } = await new Run(workspace, new Catalogue(), written, keep, 'S').complete();
  const all = written.flatMap(({ id }) => results.get(id) ?? []);
  return { ...project, statuses: all.map(({ status }) => status), last: all.at(-1) };
}

test('a failure is printed as a small scenario that fails in the same way', async () => {
  const contract = [...NUMBERS, '"s" is one of "ok", " a|\\b"'];
  const steps = [any(30), sql(`SELECT n FROM t WHERE s <> 'ok'`), 'Then "n" is below 17'];
  const { last } = await run(contract, steps);
  expect(last.hint).toContain('--seed 1, and shrunk to 1 row');
  expect(last.hint).toContain('| 17 | " a\\|\\\\b" |');
  const pasted = await run([], last.hint.slice(last.hint.indexOf('Scenario:')), {
    Run: ScenarioRun,
  });
  expect(pasted.last).toMatchObject({
    status: 'failed',
    message: last.message,
    samples: last.samples,
  });
});

test('a check on rows passes although some tables are empty, or have nothing for it', async () => {
  const files = { 'out.feature': contractOf('"n" is above 30 where "n" is at least 35') };
  const steps = [
    any(12),
    sql('FROM t WHERE n > 30'),
    'Then "n" is above 30',
    'And it meets the contract "out.feature"',
  ];
  const { statuses } = await run(['it may be empty', ...NUMBERS], steps, {
    files,
    settings: { strict: true },
  });
  expect(statuses).toEqual(['passed', 'passed', 'passed', 'passed']);
});

test.each([
  ['"n" is above 0', 'FALSE', 'failed', 'in each of 3 tries, the table has no rows'],
  ['it meets the contract "t.feature"', 'FALSE', 'failed', 'do not hold'],
  ['"n" is above 0 where "n" is 99', 'TRUE', 'warned', 'in each of 3 tries, no row was checked'],
  ['"n" is below 0, or warn', 'TRUE', 'warned', 'on a generated table'],
])('%s, on the rows where %s, is %s', async (sentence, condition, status, says) => {
  const { last } = await run(NUMBERS, [
    any(3),
    sql(`FROM t WHERE ${condition}`),
    `Then ${sentence}`,
  ]);
  expect(last).toMatchObject({ status, message: expect.stringContaining(says) });
});

test('a table that breaks a sentence which only the engine can judge is never used', async () => {
  const even = 'every row satisfies "n % 2 = 0"';
  const { statuses } = await run([...NUMBERS, 'it has 1 row', even], [any(5), `Then ${even}`]);
  expect(statuses).toEqual(['passed', 'passed']);
});

test.each([
  [
    ['every row satisfies "n % 2 = 3"'],
    [any(1), 'Then it has 1 row'],
    /too few meet it by chance:\n.*% 2 = 3" \(t.feature:6\)/,
  ],
  [[], [any(), 'Then it matches the golden "g"'], /A golden is for one real table/],
  [[], [any(), 'Then my own step holds'], /only rowproof's sentences.*my own step holds/],
  [[], [sql('SELECT 1'), any(), 'Then it has 1 row'], /above the first When/],
  [[], [any(0), 'Then it has 1 row'], /0 times/],
])('%j %j cannot run, and says why', async (more, steps, says) => {
  const { last, has } = await run([...NUMBERS, ...more], steps);
  expect(last).toMatchObject({ status: 'error', message: expect.stringMatching(says) });
  expect(has('golden')).toBe(false);
});
