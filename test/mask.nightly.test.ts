import { readFileSync } from 'node:fs';
import { globSync } from 'tinyglobby';
import { expect, test } from 'vitest';
import { folderWith, lines } from './folder.js';

const SECRETS = /annika|bobbie|cydney|dorian|918273|564738|192837|736251/i;
const ORIGINAL = lines(
  'id,email,pay,team',
  '1,annika@example.org,918273,a',
  '2,bobbie@example.org,564738,a',
  '3,bobbie@example.org,192837,b',
);
const CHANGED = ORIGINAL.replace('annika', 'ANNIKA')
  .replace('192837', '736251')
  .replace('2,bobbie', '2,dorian');

const SENTENCES = [
  '"email" is unique',
  '"email" increases',
  '"email" holds numbers',
  '"pay" is below 5',
  '"pay" has no outliers beyond 0.1 standard deviations',
  'the maximum of "pay" is 1',
  'the median of "pay" is 1 per "email"',
  'the most common value of "email" is "x"',
  'the sum of "email" is 1',
  'the row where "id" is 1 has "email" of "x"',
  'every row satisfies "CAST(email AS INTEGER) > 0"',
  'it matches the table "other"',
];

const FEATURE = `Feature: A
  Background:
    Given the table "other" from "in/other.csv"
    And the table "t" from "in/t.csv"
  Scenario: checks
    ${SENTENCES.map((sentence) => `Then ${sentence}`).join('\n')}
    And it has exactly the rows:
      | id | email |
      | 1  | x     |
    And this query finds no rows:
      """
      SELECT * FROM t
      """
  Scenario: golden
    Then it matches the golden "t" by "id"
  Scenario: throws
    When I apply "refuse" from "in/f.mjs"
    Then it has 1 row
  Scenario: order
    When I apply "first" from "in/f.mjs"
    Then it is the same for any order of rows
`;

test('a masked value is in no output and in no stored file', async () => {
  const folder = folderWith({
    'rowproof.config.yaml': 'mask: [email, pay]\n',
    'features/a.feature': FEATURE,
    'in/t.csv': ORIGINAL,
    'in/other.csv': CHANGED,
    'in/f.mjs':
      'export const refuse = ([row]) => { throw new Error(`no mail for ${row.email}`); }; export const first = (rows) => rows.slice(0, 1);',
  });
  const said = [];
  const run = async (...args) => {
    const { exit, stdout, stderr } = await folder.rowproof(args, {
      ROWPROOF_MASK_KEY: 'a long secret',
      GITHUB_ACTIONS: 'true',
    });
    said.push(`${args.join(' ')}\n${stdout}${stderr}`);
    return exit;
  };
  await run('test', '--update', '--name', 'golden');
  expect(await run('test', '--name', 'golden')).toBe(0);
  await run('test');
  await run(
    'check',
    'in/t.csv',
    '--table',
    'other=in/other.csv',
    ...SENTENCES.filter((each) => !each.includes('CAST')).flatMap((each) => ['-e', each]),
    '--report',
    '--failing-rows',
    'bad.csv',
  );
  await run('show', 'in/t.csv', '--stats');
  await run('sample', 'in/t.csv', '--rows', '2', '--out', 'sample.csv');
  await run('suggest', 'in/t.csv');
  expect(
    await run('diff', 'in/t.csv', 'in/other.csv', '--out', 'differences.csv', '--report'),
  ).toBe(1);
  folder.write({ 'in/t.csv': CHANGED });
  expect(await run('test', '--name', 'golden', '--format', 'markdown')).toBe(1);
  await run('review');

  const stored = globSync('**', { cwd: folder.root, dot: true, ignore: ['in/**'] }).map(
    (name) => `${name}\n${readFileSync(folder.path(name), 'utf8')}`,
  );
  expect(stored.join()).toMatch(/#[0-9a-f]{24}/);
  expect(
    [...said, ...stored]
      .filter((text) => SECRETS.test(text))
      .map((text) => [
        text.split('\n')[0],
        new RegExp(`.{0,80}(?:${SECRETS.source}).{0,40}`, 'i').exec(text)[0],
      ]),
  ).toEqual([]);
}, 300_000);
