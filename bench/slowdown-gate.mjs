// How often `it is no slower than` errs: on identical code, and on code with 30% more work.
// The two series run side by side, so that they meet the same load.
// Usage: node bench/slowdown-gate.mjs [COMPARISONS]
import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { median } from 'simple-statistics';

const comparisons = Number(process.argv[2] ?? 40);
const main = fileURLToPath(new URL('../dist/src/cli/main.js', import.meta.url));

// Real arithmetic, not a wait: a busy machine must stretch it as it does a user's code.
const ROUNDS = 20_000_000;
const work = (factor) => `export function work(rows) {
  let hash = 1;
  for (let round = 0; round < ${Math.round(ROUNDS * factor)}; round++) hash = (Math.imul(hash, 31) ^ round) >>> 2;
  return rows.map((row) => ({ ...row, hash }));
}\n`;
const scenario = (seed) => `  Scenario: Comparison ${seed}
    Given the seed is ${seed}
    And the table "t":
      | id |
      | 1  |
    When I apply "work" from "work.mjs"
    Then it is no slower than "HEAD"\n`;

async function measure(code, factor) {
  const root = mkdtempSync(join(tmpdir(), 'slowdown-gate-'));
  const write = (name, text) => writeFileSync(join(root, name), text);
  const run = (program, ...args) => promisify(execFile)(program, args, { cwd: root });
  const loads = [loadavg()[0]];
  const timer = setInterval(() => loads.push(loadavg()[0]), 5000);
  try {
    write('work.mjs', work(1));
    await run('git', 'init', '--quiet');
    await run('git', 'add', '.');
    await run(
      'git',
      '-c',
      'user.name=bench',
      '-c',
      'user.email=bench@example.invalid',
      'commit',
      '--message=Before',
    );
    write('work.mjs', work(factor));
    write(
      'gate.feature',
      `Feature: Gate\n${Array.from({ length: comparisons }, (_, index) => scenario(index + 1)).join('')}`,
    );
    await run(process.execPath, main, 'test', 'gate.feature').catch((error) => {
      if (error.code !== 1) throw error;
    });
    const { scenarios } = JSON.parse(
      readFileSync(join(root, 'reports/latest/results.json'), 'utf8'),
    );
    const steps = scenarios.map((each) => each.steps.at(-1));
    const count = (status) => steps.filter((step) => step.status === status).length;
    return {
      code,
      failed: count('failed'),
      warned: count('warned'),
      passed: count('passed'),
      'median ratio': median(steps.map(({ observed }) => Number(observed))),
      'median seconds': Number(median(scenarios.map(({ seconds }) => seconds)).toFixed(1)),
      load: `${Math.min(...loads).toFixed(1)} to ${Math.max(...loads).toFixed(1)} on ${availableParallelism()} cores`,
    };
  } finally {
    clearInterval(timer);
    rmSync(root, { recursive: true, force: true });
  }
}

const [same, slower] = await Promise.all([measure('identical', 1), measure('30% more work', 1.3)]);
console.table([same, slower]);
// The target: at most 2 false alarms in 40, and at least 36 of 40 caught.
process.exitCode = same.failed <= comparisons / 20 && slower.failed >= 0.9 * comparisons ? 0 : 1;
