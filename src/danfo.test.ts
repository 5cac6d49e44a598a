import { DataFrame } from 'danfojs-node';
import { assertTable, readTable } from 'rowproof';
import { onFrames, toFrame } from 'rowproof/danfo';
import { expect, test } from 'vitest';

test('a frame is a table, and its NaN is missing', async () => {
  await assertTable(new DataFrame({ id: ['a', 'b'], n: [1.5, NaN] })).hasRows(
    [
      { id: 'a', n: 1.5 },
      { id: 'b', n: null },
    ],
    { exactly: true },
  );
});

test('rows pass through a frame unchanged, whatever the order of their keys', async () => {
  const rows = [
    { zip: '007', n: 0.1, day: new Date('2024-01-31'), ok: true },
    { ok: false, day: null, n: null, zip: '' },
  ];
  expect(await onFrames((frame) => frame)(rows)).toEqual(rows);
  expect(await onFrames((frame) => frame)([])).toEqual([]);
});

test('a transform on frames is one on rows', async () => {
  const totals = onFrames((sales) => sales.groupby(['shop']).col(['n']).sum());
  expect(
    await totals([
      { shop: 'a', n: 1 },
      { shop: 'b', n: 5 },
      { shop: 'a', n: 2 },
    ]),
  ).toEqual([
    { shop: 'a', n_sum: 3 },
    { shop: 'b', n_sum: 5 },
  ]);
  expect((await toFrame(await readTable('fixtures/payroll/staff.csv'))).shape).toEqual([60, 5]);
  await expect(
    onFrames((frame) => frame.column('n'))([{ n: 1 }]).then((rows) => rows.length),
  ).resolves.toBe(1);
  await expect(onFrames(() => 5)([{ n: 1 }])).rejects.toThrow('must return a DataFrame');
});
