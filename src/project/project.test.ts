import { expect, test } from 'vitest';
import { folderWith, lines } from '../../test/folder.js';
import { loadProject } from './project.js';
import { withoutSecrets } from './secrets.js';
import { resolvePath } from './variables.js';

const load = (config, env = {}, flags = {}) =>
  loadProject({
    cwd: folderWith({ 'rowproof.config.yaml': config, 'a/b': '' }).path('a'),
    env,
    flags,
  });

test('a flag beats the environment, which beats the config found above the working folder', async () => {
  const { settings } = await load(
    lines('seed: 1', 'threads: 1', 'memory: 1GB'),
    { ROWPROOF_SEED: '2', ROWPROOF_THREADS: '2' },
    { seed: '3' },
  );
  expect(settings).toEqual({ seed: 3, threads: 2, memory: 2 ** 30 });
});

test.each([
  [lines('seed: 1', 'sead: 2'), /config.yaml:2: there is no option "sead". Did you mean "seed"/],
  [lines('', 'memory: lots'), /config.yaml:2: "memory" must be an amount above 0, such as 512MB/],
  [lines('type:', '  zip: string'), /config.yaml:2: "type.zip" must be/],
  [lines('seed: 1', 'steps: [a'), /config.yaml:\d: this is not valid YAML/],
  [lines('- seed'), /must be lines of the form name: value/],
])('a broken config is refused with its line', async (config, message) => {
  await expect(load(config)).rejects.toThrow(message);
});

test('a path starts at the root, or at its file, and may hold variables', async () => {
  const project = { ...(await load('variables: { dir: "${HOME}/x" }', { HOME: 'h' })), root: '/p' };
  expect(resolvePath(project, '${dir}/t.csv', '/p/features/a.feature')).toBe('/p/h/x/t.csv');
  expect(resolvePath(project, './t.csv', '/p/features/a.feature')).toBe('/p/features/t.csv');
  expect(() => resolvePath(project, '${NONE}')).toThrow('${NONE} is not set');
});

test('secrets are blotted out wherever they stand', () => {
  const project = { settings: {}, env: { API_TOKEN: 'abc123xyz', PWD: '/home/someone' } };
  const data = { a: ['got abc123xyz in /home/someone'], b: 'postgres://me:p@ss@localhost/db' };
  expect(withoutSecrets(project, data)).toEqual({
    a: ['got *** in /home/someone'],
    b: 'postgres://me:***@localhost/db',
  });
});
