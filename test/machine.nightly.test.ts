import { beforeAll, expect, test } from 'vitest';
import { folderWith } from './folder.js';

const rows = (count) =>
  `When I run the SQL:\n"""\nSELECT i AS id, repeat('x', 40) AS note FROM range(${count}) t(i)\n"""`;
const machine = (limits = '256 MB of memory') => `Given a machine with ${limits}`;
const SCENARIOS = {
  batch: [
    rows(400_000),
    machine(),
    'When I apply "expand" from "f.ts"',
    'Then it has 400,000 rows',
  ],
  stream: [
    rows(400_000),
    machine(),
    'When I apply "expand" from "f.ts" in chunks of 1000',
    'Then it has 400,000 rows',
    'When I look at "usage"',
    'Then "peak_memory_mb" is between 30 and 256',
    'And "cpu_seconds" is above 0',
    'And "joules" is above 0',
  ],
  expected: [
    machine('100 MB of memory'),
    'When I run the command "node hog.cjs"',
    'Then it fails with "100 MB"',
  ],
  sql: [
    rows(100_000),
    machine('256 MB of memory and 50% of its CPU'),
    'When I run the SQL:\n"""\nSELECT sum(id) AS n FROM result\n"""',
    'Then "n" is 4999950000',
    'When I look at "usage"',
    'Then "peak_memory_mb" is between 30 and 256',
  ],
  'too small': [
    rows(1),
    machine('8 MB of memory'),
    'When I apply "expand" from "f.ts"',
    'Then it has 1 row',
  ],
};

let scenarios;
beforeAll(async () => {
  const folder = folderWith({
    // Each row is worked on as 100 floats, which for the whole table is 320 MB.
    'f.ts': `export const expand = (rows: { id: number }[]) =>
      rows.map(({ id }) => Array.from({ length: 100 }, (_, at) => id + at / 2)).map((vector) => ({ id: vector[0], last: vector[99] }));`,
    'hog.cjs':
      "require('child_process').spawnSync(process.execPath, ['-e', 'const all = Buffer.alloc(3e8, 1); setTimeout(() => all, 20000)']);",
    'features/a.feature': `Feature: A\n${Object.entries(SCENARIOS)
      .map(([name, steps]) => `Scenario: ${name}\n${steps.join('\n')}\n`)
      .join('')}`,
  });
  const { json } = await folder.rowproof(['test', '--format', 'json', '--timeout', '3m']);
  scenarios = Object.fromEntries(json.scenarios.map((scenario) => [scenario.name, scenario]));
}, 400_000);

test.each(['batch', 'too small'])(
  '%s passes the limit, which is a failure and no crash',
  (name) => {
    expect(scenarios[name].status).toBe('failed');
    expect(scenarios[name].steps[2].message).toMatch(/"expand" passed the memory limit of \d+ MB/);
  },
);

test.each(['stream', 'expected', 'sql'])('%s passes', (name) => {
  expect(scenarios[name].steps.filter(({ status }) => status !== 'passed')).toEqual([]);
});
