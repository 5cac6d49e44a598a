import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { folderWith, lines, PROGRAM } from './folder.js';

const feature = (...steps) => ({
  'features/a.feature': lines('Feature: A', '  Scenario: A', ...steps.map((step) => `    ${step}`)),
});
const GOLDEN = feature(
  'Given the table "t" from "t.csv"',
  'Then it matches the golden "t" by "id"',
);
const SLOW = { timeout: 180_000 };

test('diff reads a golden from git, with its types, and reports', SLOW, async () => {
  const rows = (code) => ({ 't.json': JSON.stringify([{ id: 1, code }]) });
  const folder = folderWith({
    ...feature('Given the table "t" from "t.json"', 'Then it matches the golden "t"'),
    ...rows('1.0'),
  });
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args], {
      cwd: folder.root,
    });
  await folder.rowproof(['test', '--update']);
  git('init', '-q');
  git('add', 'golden');
  git('commit', '-qm', 'Record');
  folder.write({ 'golden/t.csv': lines('id,code', '1,1') });
  const { exit, json } = await folder.rowproof([
    'diff',
    'git:HEAD:golden/t.csv',
    'golden/t.csv',
    '--out',
    'o.csv',
    '--report',
    '--format',
    'json',
  ]);
  expect([exit, json.cells]).toEqual([1, { code: 1 }]);
  expect(folder.read('o.csv')).toBe(lines('change,id,code (before),code', 'changed,1,1.0,1'));
  expect(folder.has('reports/latest/index.html')).toBe(true);
  expect((await folder.rowproof(['diff', 'git:--output=x:t.csv', 't.json'])).stderr).toContain(
    'no revision',
  );
});

test('pin writes the steps and the golden of the payroll example', SLOW, async () => {
  const example = readFileSync('features/examples/payroll.feature', 'utf8');
  const copies = ['staff.csv', 'legacy.cjs'].map((name) => `fixtures/payroll/${name}`);
  const folder = folderWith(Object.fromEntries(copies.map((path) => [path, readFileSync(path)])));
  const args = /rowproof (pin .*)/.exec(example)[1].split(' ');
  expect((await folder.rowproof(args)).stdout).toContain(
    'differing between two runs: "printed_at"',
  );
  const steps = folder.read('features/payroll.feature').match(/(?:Given|When|Then) .*/g);
  expect(steps.filter((step) => example.includes(`${step}\n`))).toHaveLength(3);
  expect(folder.read('golden/payroll.csv')).toBe(readFileSync('golden/payroll.csv', 'utf8'));
  expect((await folder.rowproof(args)).stderr).toContain('already there');
});

test('pin serves a script with fixed paths, and leaves its folder alone', SLOW, async () => {
  const script =
    "require('fs').writeFileSync('out.csv', `run,id,said\\n${process.env.ROWPROOF_SEED},1,${process.argv[2]}\\n`)";
  const folder = folderWith({ 'old/a.cjs': script });
  await folder.rowproof([
    'pin',
    'old',
    '--in',
    'old',
    '--read',
    'out.csv',
    '--',
    'node',
    'a.cjs',
    "it's a | b",
  ]);
  expect(folder.read('golden/old.csv')).toBe(lines('id,said', "1,it's a | b"));
  expect([(await folder.rowproof(['test'])).exit, folder.has('old/out.csv')]).toEqual([0, false]);
});

test(
  'replay restores the seed, the clock and the config, and names changed code',
  SLOW,
  async () => {
    const folder = folderWith({
      ...feature(
        'Given the table "t" from "${FILE}"',
        'When I apply "f" from "f.mjs"',
        'Then the newest "at" is at most 1 day old',
      ),
      'rowproof.config.yaml': lines(
        'timeout: 60s',
        'variables: { FILE: t.csv, API_TOKEN: abcdefgh }',
      ),
      't.csv': lines('id', '1'),
      'f.mjs':
        'export const f = (rows) => rows.map((row) => ({ ...row, x: Math.random(), at: new Date() }));',
    });
    await folder.rowproof(['test', '--now', '2020-01-01T10:00Z']);
    const manifest = folder.read('reports/latest/manifest.json');
    expect(manifest).not.toContain('abcdefgh');
    folder.write({
      'rowproof.config.yaml': lines('timeout: 60s', 'variables: { FILE: gone.csv }'),
    });
    const replay = () => folder.rowproof(['replay', 'latest', '--format', 'json']);
    expect(await replay()).toMatchObject({
      exit: 0,
      json: { changes: [{ kind: 'config', name: 'variables' }] },
    });
    folder.write({ 'f.mjs': folder.read('f.mjs').replace('x:', 'x: 1 +') });
    expect(await replay()).toMatchObject({
      exit: 1,
      json: { changes: [{ kind: 'code', name: 'f.mjs' }, { kind: 'config' }] },
    });
    expect(folder.read('reports/latest/manifest.json')).toBe(manifest);
  },
);

const table = (header, cell) => ({
  't.csv': lines(header, ...Array.from({ length: 20_000 }, (_, id) => `${id},${cell}`)),
});

test('a kill in the middle of an update leaves a whole golden, and no lock', SLOW, async () => {
  const folder = folderWith({ ...GOLDEN, ...table('id,old', 'a') });
  await folder.rowproof(['test', '--update']);
  folder.write(table('id,new', 1));
  const child = spawn(process.execPath, [PROGRAM, 'test', '--update'], {
    cwd: folder.root,
    stdio: 'ignore',
    env: { ...process.env, CI: undefined },
  });
  const ended = once(child, 'exit');
  while (child.exitCode === null && !folder.has('golden/.t.draft')) await setTimeout(1);
  child.kill('SIGKILL');
  await ended;
  expect((await folder.rowproof(['test'], { CI: 'true' })).stdout).toMatch(
    /1 passed|column removed: "old"/,
  );
  expect((await folder.rowproof(['test', '--update'])).exit).toBe(0);
  expect(folder.read('golden/t.csv')).toBe(folder.read('t.csv'));
});

test.skipIf(process.platform !== 'linux')(
  'a write that the system cuts short leaves the old golden',
  SLOW,
  async () => {
    const folder = folderWith({ ...GOLDEN, 't.csv': lines('id,x', '1,a') });
    await folder.rowproof(['test', '--update']);
    folder.write(table('id,x', 'b'));
    const limited = [
      '-c',
      'ulimit -f 100; "$@"; true',
      'sh',
      process.execPath,
      PROGRAM,
      'test',
      '--update',
    ];
    expect(execFileSync('sh', limited, { cwd: folder.root, encoding: 'utf8' })).toContain(
      'Could not write "golden/t.csv"',
    );
    expect([folder.read('golden/t.csv'), folder.has('golden/.t.draft')]).toEqual([
      lines('id,x', '1,a'),
      false,
    ]);
  },
);

test.skipIf(process.platform !== 'linux' || !existsSync('/usr/bin/script'))(
  'review asks at a terminal',
  SLOW,
  async () => {
    const folder = folderWith({
      ...feature(
        'Given the table "t" from "t.csv"',
        ...['a', 'b', 'c'].map((name) => `Then it matches the golden "${name}"`),
      ),
      't.csv': lines('id', '1'),
    });
    await folder.rowproof(['test']);
    const command = `stty cols 100 rows 40; "${process.execPath}" "${PROGRAM}" review`;
    const child = spawn('script', ['-qec', command, '/dev/null'], {
      cwd: folder.root,
      env: { ...process.env, CI: undefined },
    });
    let screen = '';
    child.stdout.on('data', (bytes) => (screen += bytes));
    const ended = once(child, 'exit');
    for (const [index, downs] of [1, 2, 0].entries()) {
      await expect.poll(() => screen, SLOW).toContain(`(${index + 1} of 3)`);
      child.stdin.write(`${'\x1b[B'.repeat(downs)}\r`);
    }
    expect((await ended)[0]).toBe(0);
    const left = ['a', 'a.new', 'b', 'b.new', 'c', 'c.new'].filter((name) =>
      folder.has(`golden/${name}.csv`),
    );
    expect(left).toEqual(['a', 'c.new']);
  },
);
