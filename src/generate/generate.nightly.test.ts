import { expect, test } from 'vitest';
import { contractOf } from '../../test/contracts.js';
import { folderWith } from '../../test/folder.js';
import { testThatTablesMeetContracts } from '../../test/generated-tables.js';

testThatTablesMeetContracts(25);

test('a million rows are generated in a heap too small to hold them', { timeout: 0 }, async () => {
  const contract = contractOf(
    'the key is "id"',
    '"quantity" is between 1 and 500',
    '"status" is one of "new", "paid"',
  );
  const { rowproof } = folderWith({ 'c.feature': contract });
  const small = { NODE_OPTIONS: '--max-old-space-size=64' };
  expect(
    (await rowproof(['generate', 'c.feature', '--rows', '1000000', '--out', 'g.csv'], small)).exit,
  ).toBe(0);
  const { json } = await rowproof(['check', 'g.csv', '--suite', 'c.feature', '--format', 'json']);
  expect(json).toMatchObject({ status: 'passed', rowCount: 1_000_000 });
});

test("mutate takes another tool's rules, fails below --min-score, and draws its grid", async () => {
  const { rowproof, read } = folderWith({
    'a.csv': 'n\n1\n2\n3\n',
    'schema.json': JSON.stringify({
      fields: [{ name: 'n', type: 'integer', constraints: { minimum: 0 } }],
    }),
  });
  const mutate = (...more) =>
    rowproof(['mutate', 'a.csv', '--suite', 'schema.json', '--format', 'json', ...more]);
  const { exit, json } = await mutate('--min-score', '50%', '--report');
  expect(json.faults.filter(({ caught }) => caught).map(({ kind }) => kind)).toEqual(['negated']);
  expect(exit).toBe(1);
  expect(read('reports/latest/index.html')).toContain('Faults by column');
  expect((await mutate('--min-score', '0.1')).exit).toBe(0);
});
