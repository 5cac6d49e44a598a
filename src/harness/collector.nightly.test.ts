import { expect, test } from 'vitest';
import { folderWith } from '../../test/folder.js';

test("a user's step takes the status of its assert object, whatever the message looks like", async () => {
  const library = new URL('../../dist/src/index.js', import.meta.url).href;
  const cucumber = new URL('../../node_modules/@cucumber/cucumber/lib/wrapper.mjs', import.meta.url)
    .href;
  const { rowproof } = folderWith({
    'steps/own.mjs': `import { Then } from '${cucumber}';
      import { assertTable } from '${library}';
      Then('{word} is plain', (name) => assertTable([{ s: '? x' }, { s: '? x' }]).column(name, (s) => s.isUnique()).then());`,
    'features/a.feature': `Feature: F
      Scenario: fails
        Then s is plain
      Scenario: cannot run
        Then t is plain
      Scenario: stops early
        Given the table "x" from "absent.csv"
        Then "a" is uniqe
        And "a" is one of 100,200
      Scenario Outline: has no examples
        Then <a> is plain
        Examples:
          | a |`,
  });
  const { json } = await rowproof(['test', '--format', 'json']);
  expect(json.scenarios.map(({ steps }) => steps.map(({ status }) => status))).toEqual([
    ['failed'],
    ['error'],
    ['error', 'error', 'error'],
    ['warned'],
  ]);
});
