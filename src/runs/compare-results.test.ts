import { expect, test } from 'vitest';
import { compareResults } from './compare-results.js';

const run = (step = {}, digests = ['a', 'b']) => ({
  manifest: { results: digests.map((digest) => ({ file: 'f.feature', digest })) },
  results: {
    status: 'failed',
    runId: String(digests),
    scenarios: [
      {
        name: 'S',
        status: 'failed',
        seconds: digests[0],
        steps: [{ sentence: 'T', status: 'failed', failing: 1, ...step }],
      },
    ],
  },
});

test('times, ids, paths and the order in which tables were made do not count', () => {
  expect(compareResults(run(), run({ failingFile: 'elsewhere' }, ['b', 'a']))).toEqual([]);
});

test.each([
  [run({ status: 'passed' }), ['S › T: was failed, is now passed']],
  [run({ failing: 2 }), ['S › T: failing was 1, is now 2']],
  [run({ sentence: 'U' }), ['S › T: no longer runs', 'S › U: is new']],
  [run({}, ['a', 'a']), ['f.feature: result table 2 of 2 has other contents']],
  [run({}, ['a']), ['f.feature: made 2 tables, now 1']],
])('a difference is named (%#)', (now, said) => {
  expect(compareResults(run(), now)).toEqual(said);
});
