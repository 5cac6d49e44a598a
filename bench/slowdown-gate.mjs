// How often `rowproof`'s slowdown gate errs: on identical code, and on code with 30% more work.
// Usage: node bench/slowdown-gate.mjs [COMPARISONS]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const comparisons = Number(process.argv[2] ?? 40);
const main = fileURLToPath(new URL('../dist/src/cli/main.js', import.meta.url));
const root = mkdtempSync(join(tmpdir(), 'slowdown-gate-'));
const write = (name, text) => writeFileSync(join(root, name), text);
const run = (program, ...args) => execFileSync(program, args, { cwd: root, encoding: 'utf8' });

// Real arithmetic, not a wait: a busy machine must stretch it as it does a user's code.
const ROUNDS = 20_000_000;
const work = (factor) => `export function work(rows) {
  let hash = 1;
  for (let round = 0; round < ${Math.round(ROUNDS * factor)}; round++) hash = (Math.imul(hash, 31) ^ round) >>> 1;
  return rows.map((row) => ({ ...row, hash }));
}\n`;
const scenario = (seed) => `  Scenario: Comparison ${seed}
    Given the seed is ${seed}
    And the table "t":
      | id |
      | 1  |
    When I apply "work" from "work.mjs"
    Then it is no slower than "HEAD"\n`;

function measure(name, factor) {
  write('work.mjs', work(factor));
  const [before, started] = [loadavg()[0], performance.now()];
  try {
    run(process.execPath, main, 'test', 'gate.feature');
  } catch (error) {
    if (error.status !== 1) throw error;
  }
  const { scenarios } = JSON.parse(readFileSync(join(root, 'reports/latest/results.json'), 'utf8'));
  const steps = scenarios.map((each) => each.steps.at(-1));
  const count = (status) => steps.filter((step) => step.status === status).length;
  const ratios = steps.map(({ observed }) => Number(observed)).sort((a, b) => a - b);
  return {
    code: name,
    failed: count('failed'),
    warned: count('warned'),
    passed: count('passed'),
    'median ratio': ratios[ratios.length >> 1],
    seconds: Math.round((performance.now() - started) / 1000),
    load: `${before.toFixed(1)} to ${loadavg()[0].toFixed(1)} on ${availableParallelism()} cores`,
  };
}

try {
  write('work.mjs', work(1));
  write('gate.feature', `Feature: Gate\n${Array.from({ length: comparisons }, (_, index) => scenario(index + 1)).join('')}`);
  run('git', 'init', '--quiet');
  run('git', 'add', '.');
  run('git', '-c', 'user.name=bench', '-c', 'user.email=bench@example.invalid', 'commit', '--quiet', '--message=Before');
  const [same, slower] = [measure('identical', 1), measure('30% more work', 1.3)];
  console.table([same, slower]);
  // The target: at most 2 false alarms in 40, and at least 36 of 40 caught.
  process.exitCode = same.failed <= comparisons / 20 && slower.failed >= 0.9 * comparisons ? 0 : 1;
} finally {
  rmSync(root, { recursive: true, force: true });
}
