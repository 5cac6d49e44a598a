import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { judgedBy } from '../../../../test/imported.js';

const data = process.env.ROWPROOF_REAL_DATA;

test.skipIf(!data)(
  "Great Expectations' own test cases get their verdicts, as a suite and once imported",
  async () => {
    const sets = JSON.parse(readFileSync(join(data, 'gx/cases.json'), 'utf8'));
    expect(sets.flatMap(({ tests }) => tests)).toHaveLength(195);
    for (const { type, rows, tests } of sets) {
      const expectations = tests.map(({ kwargs }) => ({ type, kwargs }));
      const results = await judgedBy({ expectations }, { 't.json': JSON.stringify(rows) });
      expect(
        results.map(({ status }) => (status === 'warned' ? 'passed' : status)),
        type,
      ).toEqual(tests.map(({ success }) => (success ? 'passed' : 'failed')));
    }
  },
  300_000,
);
