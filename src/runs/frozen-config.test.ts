import { expect, test } from 'vitest';
import { frozenConfig, hashOfConfig, thawedConfig } from './frozen-config.js';

const hashOf = (root, settings) => hashOfConfig(frozenConfig({ root, settings, env: {} }));

test("the hash ignores the order of keys and the machine's paths, and nothing that changes a result", () => {
  const hash = hashOf('/a', {
    strict: true,
    'golden-dir': '/a/kept',
    variables: { DATA: '/mnt/one/data' },
  });
  const elsewhere = {
    variables: { DATA: '/srv/data' },
    'golden-dir': '/b/c/kept',
    threads: 3,
    strict: true,
  };
  expect(hashOf('/b/c', elsewhere)).toBe(hash);
  expect(hashOf('/b/c', { ...elsewhere, strict: false })).not.toBe(hash);
});

test('a recorded config comes back with the secrets and paths of the project at hand', () => {
  const project = (root, settings) => ({ root, settings, env: {} });
  const recorded = frozenConfig(
    project('/a', { variables: { TOKEN: 'first', DATA: '/a/data', DAY: '1' } }),
  );
  expect(recorded.variables).toEqual({ TOKEN: '***', DATA: 'data', DAY: '1' });
  const today = project('/b', {
    strict: true,
    variables: { TOKEN: 'second', DATA: '/b/data', DAY: '2' },
  });
  expect(thawedConfig(recorded, today)).toEqual({
    variables: { TOKEN: 'second', DATA: '/b/data', DAY: '1' },
  });
});
