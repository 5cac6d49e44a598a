import { cpSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from './folder.js';

function projectWithPackages(files, packages) {
  const folder = folderWith({
    'package.json': '{"type":"module"}',
    'node_modules/@cucumber/.keep': '',
    ...files,
  });
  symlinkSync(resolve('.'), folder.path('node_modules/rowproof'), 'junction');
  for (const name of packages)
    symlinkSync(resolve('node_modules', name), folder.path(`node_modules/${name}`), 'junction');
  return folder;
}

test("under a project's own cucumber-js, the first failing step tells of all, and the rest are skipped", async () => {
  const feature =
    'Feature: A\nScenario: A\nGiven the table "t":\n|n|\n|1|\nThen "n" is 1\nAnd "n" is 2\nAnd it has 1 row\nAnd it has 5 rows\n';
  const folder = projectWithPackages({ 'features/a.feature': feature }, []);
  // A second copy of Cucumber, which finds its dependencies among ours.
  const copy = folder.path('node_modules/@cucumber/cucumber');
  cpSync('node_modules/@cucumber/cucumber', copy, {
    recursive: true,
    filter: (path) => !/\.(?:map|ts)$/.test(path),
  });
  mkdirSync(folder.path('support'));
  folder.write({ 'support/steps.js': "import 'rowproof/steps';" });
  const args = [`${copy}/bin/cucumber.js`, '--import', 'support/steps.js'];
  const { exit, stdout } = await folder.node(args, { NODE_PATH: resolve('node_modules') });
  expect(exit).toBe(1);
  expect(stdout).toMatch(
    /✗ "n" is 2[^]*✗ it has 5 rows[^]*5 steps \(1 failed, 2 skipped, 2 passed\)/,
  );
});

test('under vitest, -u records a golden, and a forgotten await fails its test or its file', async () => {
  const forget = 'assertTable([{ n: 1 }]).hasRowCount(1);';
  const folder = projectWithPackages(
    {
      'a.test.js': `import { expect, test } from 'vitest'; import { assertTable } from 'rowproof'; import 'rowproof/vitest';
        test('golden', () => expect([{ n: 1 }]).toMatchGolden('g'));
        test.concurrent('side by side', () => { ${forget} });`,
      'b.test.js': `import { test } from 'vitest'; import { assertTable } from 'rowproof'; test('plain', () => { ${forget} });`,
    },
    ['vitest'],
  );
  const { json } = await folder.node([
    resolve('node_modules/vitest/vitest.mjs'),
    'run',
    '-u',
    '--reporter=json',
  ]);
  const [a, b] = json.testResults.toSorted((x, y) => x.name.localeCompare(y.name));
  expect(a).toMatchObject({
    status: 'failed',
    message: expect.stringContaining('never awaited'),
    assertionResults: [{ status: 'passed' }, {}],
  });
  expect(b.assertionResults).toMatchObject([{ status: 'failed' }]);
  expect(readdirSync(folder.path('golden'))).toEqual(['g.csv', 'g.json']);
  expect(JSON.parse(folder.read('golden/g.json')).owner).toBe('a.test.js');
});
