import fc from 'fast-check';
import { expect, test } from 'vitest';
import { lines } from '../../test/folder.js';
import { pipelineWith } from '../../test/pipelines.js';
import { intervals, serve, simulate } from './queue.js';

const series = { per: 'k', time: 'at' };
const hourly = { time: 'at', every: '1 hour' };
const WORK = [
  { lag: { columns: 'x', rows: [1, 3], ...series } },
  { rolling: { columns: 'x', rows: 3, take: ['mean', 'deviation', 'minimum'], ...series } },
  { rolling: { columns: 'x', over: '1 hour', take: 'sum', ...series } },
  { windows: { columns: 'x', rows: 2, ...series } },
  { 'fill-grid': { ...hourly, per: 'k', with: 'previous' } },
  { bucket: { ...hourly, per: 'k', columns: { x: ['mean', 'last'] } }, input: 'shuffled' },
  { pivot: { ...hourly, names: 'k', values: 'x' } },
  { impute: { columns: 'x', by: 'median' } },
  { 'one-hot': { columns: 'k' } },
  { 'target-encode': { columns: 'k', target: 'x', folds: 3 } },
  { scale: { columns: 'x' } },
  { 'flag-outliers': { columns: 'x' } },
  { 'time-parts': { time: 'at', parts: 'hour', cyclic: true } },
  { cast: { columns: { x: 'integer' } } },
  { filter: { where: '"x" is above 0' } },
  { join: { with: 'kinds', by: 'k' } },
];

const roughly = (value) =>
  typeof value === 'number'
    ? expect.toSatisfy((other) => Math.abs(other - value) <= 1e-9 * Math.abs(value))
    : value === null || value instanceof Date || typeof value !== 'object'
      ? value
      : Array.isArray(value)
        ? value.map(roughly)
        : Object.fromEntries(Object.entries(value).map(([key, each]) => [key, roughly(each)]));

test('stream output equals batch output, for every stock transform and any chunk size', async () => {
  const row = fc.tuple(
    fc.constantFrom('a', 'b', ''),
    fc.constantFrom(0, 0, 20, 45, 150),
    fc.option(fc.integer({ min: -9, max: 9 })),
  );
  const property = fc.asyncProperty(
    fc.array(row, { minLength: 8, maxLength: 11 }),
    fc.integer({ min: 1, max: 6 }),
    async (rows, size) => {
      let minutes = 0;
      const body = rows.map(
        ([k, step, x]) =>
          `${k},${new Date((minutes += step) * 60_000).toISOString()},${x === null ? '' : x / 2}`,
      );
      const stages = [{ sort: { by: 'x' } }, ...WORK].map((work, index) => ({
        name: index === 0 ? 'shuffled' : `s${index}`,
        input: 't',
        ...work,
      }));
      const { run } = pipelineWith(
        { 'max-quarantined': '100%', sources: { t: 't.csv', kinds: 'kinds.csv' }, stages },
        {
          't.csv': lines('k,at,x', 'a,1970-01-01T00:00Z,1', ...body),
          'kinds.csv': lines('k,label', 'a,A'),
        },
      );
      const batch = await run({}, { isTrial: true });
      const stream = await run(
        { mode: 'stream', 'chunk-size': size, spill: size % 2 === 0 },
        { isTrial: true },
      );
      expect([batch.message, stream.message]).toEqual([undefined, undefined]);
      expect(stream.tables).toEqual(roughly(batch.tables));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 2, endOnFailure: true });
}, 180_000);

const counting = () =>
  pipelineWith(
    {
      sources: { t: 't.csv' },
      stages: [
        { name: 'lagged', lag: { columns: 'n' } },
        { name: 'summed', rolling: { columns: 'n', rows: 2, take: 'sum' } },
      ],
    },
    { 't.csv': lines('n', ...Array.from({ length: 100 }, (_, n) => n + 1)) },
  );
const COUNTED = Array.from({ length: 100 }, (_, n) => ({
  n: n + 1,
  n_lag_1: n || null,
  n_rolling_sum: 2 * n + 1,
}));

test('a chunk that passes the limit is halved, and tried again with its state rewound', async () => {
  const settings = { mode: 'stream', 'chunk-size': 40, 'machine-memory': 1024 };
  let readings = 0;
  const { tables, chunks } = await counting().run(settings, {
    memoryMb: () => (++readings === 4 ? 2000 : 1),
  });
  expect(chunks.map(({ rows, retries }) => [rows, retries])).toEqual([
    [40, 0],
    [20, 1],
    [20, 0],
    [20, 0],
  ]);
  expect(tables.summed).toEqual(COUNTED);
  const over = await counting().run(
    { ...settings, 'max-chunk-retries': 2 },
    { memoryMb: () => 2000 },
  );
  expect([over.status, over.message]).toEqual([
    'failed',
    expect.stringContaining('a chunk of 16 rows'),
  ]);
});

test('async mode keeps the order of rows across workers, and counts what it drops', async () => {
  const waited = await counting().run({
    mode: 'async',
    'jitter-ms': 0.1,
    'when-full': 'wait',
    workers: 3,
  });
  expect(waited.tables.summed).toEqual(COUNTED);
  const { queue, tables, status } = await counting().run({
    mode: 'async',
    clock: 'virtual',
    'service-ms': 1e6,
  });
  expect([queue.consumed, queue.dropped, status]).toEqual([2 + 32, 66, 'warned']);
  expect(tables.summed).toEqual(COUNTED.slice(0, 34));
});

test('the virtual queue agrees with one worked out by hand', () => {
  // Rows come at 1, 2, 3… One worker takes 3 ms, and one row may wait.
  const options = { queueMax: 1, workers: 1, serviceMs: 3, whenFull: 'drop' };
  expect(simulate(7, options, () => 1)).toMatchObject({
    dropped: [3, 5, 6],
    record: { p50LatencyMs: 5.5 },
  });
  expect(simulate(7, { ...options, whenFull: 'wait' }, () => 1).record.consumed).toBe(7);
});

test('intervals have a deviation of a quarter of their mean', () => {
  const drawn = Array.from({ length: 20_000 }, intervals(1, 8));
  const meanOf = (term) => drawn.reduce((sum, each) => sum + term(each), 0) / drawn.length;
  expect([meanOf((each) => each), meanOf((each) => (each - 8) ** 2) ** 0.5]).toEqual([
    expect.closeTo(8, 1),
    expect.closeTo(2, 1),
  ]);
});

test("a worker's failure ends the real queue", async () => {
  const work = () => Promise.reject(new Error('broken'));
  await expect(
    serve([1, 2, 3, 4], { queueMax: 1, workers: 2, whenFull: 'wait' }, { most: 1, work }),
  ).rejects.toThrow('broken');
});
