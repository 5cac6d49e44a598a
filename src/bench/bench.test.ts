import { describe, expect, it } from 'vitest';
import { alertTable } from './alerts.js';
import { chunkTable, stageTable } from './breakdown.js';
import { interleave } from './gate.js';
import { defaultGrid, gridOf } from './grid.js';
import { growthTable, ladderSizes } from './ladder.js';
import { metricsBeside } from './metrics.js';
import { withFront } from './sweep.js';

describe('a grid', () => {
  it('has every combination, with settings apart from variables', () => {
    const grid = gridOf(
      [
        ['chunk-size', 'zip'],
        ['4', '007'],
        ['16', '12'],
        ['64', ''],
      ],
      [],
    );
    expect(grid.map(({ shown }) => Object.values(shown).join())).toEqual([
      '4,007',
      '4,12',
      '16,007',
      '16,12',
      '64,007',
      '64,12',
    ]);
    expect(grid[0]).toMatchObject({
      set: { zip: '007' },
      settings: { mode: 'stream', 'chunk-size': 4 },
    });
  });

  it.each([
    [[['a']], 'nothing to sweep'],
    [
      [
        ['a', 'b'],
        ['1', ''],
      ],
      '"b" has no value',
    ],
    [
      [
        ['a', 'A'],
        ['1', '2'],
      ],
      'two columns named "A"',
    ],
    [[['error'], ['1']], 'two columns named "error"'],
    [[['chunk-size'], ['big']], 'chunk-size'],
  ])('refuses %j', (table, message) => {
    expect(() => gridOf(table, ['error'])).toThrow(message);
  });

  it('by default sets the small limits beside the configured ones, once each', () => {
    expect(defaultGrid({})).toHaveLength(8);
    expect(
      defaultGrid({ 'chunk-size': 64, 'machine-memory': 512, 'machine-cpu': 0.5 }).map(
        ({ shown }) => shown,
      ),
    ).toEqual([
      { chunk_size: 64, machine_memory: 256, machine_cpu: 0.5 },
      { chunk_size: 64, machine_memory: 512, machine_cpu: 0.5 },
    ]);
  });
});

describe('a sweep', () => {
  it('takes more accuracy as better, and leaves a row with none off the front', () => {
    const rows = [[1, 1, 0.5], [2, 2, 0.9], [2, 2, 0.5], [0, 0, 'NaN'], []].map(
      ([latency_ms, peak_memory_mb, accuracy]) => ({ latency_ms, peak_memory_mb, accuracy }),
    );
    expect(withFront(rows).map(({ pareto }) => pareto)).toEqual([true, true, false, false, false]);
  });

  it('loses no metric whose name is taken', () => {
    expect(metricsBeside({ rows: 1, metric_rows: 2, RMSE: 3 }, ['rows'])).toEqual({
      metric_metric_rows: 1,
      metric_rows: 2,
      RMSE: 3,
    });
  });
});

describe('alerts', () => {
  const MB = 2 ** 20;
  const chunks = (change) =>
    Array.from({ length: 20 }, (_, index) => ({
      pass: 'p',
      rows: 10,
      latencyMs: 1000,
      memoryBeforeMb: 100,
      memoryAfterMb: 100,
      retries: 0,
      inputBytes: 50 * MB,
      stageSeconds: { p: 1 },
      ...change(index),
    }));
  const raised = (own, latencies = {}) =>
    alertTable(latencies, own, 400).rows.map(({ alert }) => alert);

  it.each([
    ['low bandwidth', (_, by) => ({ inputBytes: 50 * MB - by })],
    ['memory growing', (index, by) => ({ memoryAfterMb: 100 + index * (10 + by) })],
    ['retried', (index, by) => ({ retries: index < 1 + by ? 1 : 0 })],
    ['past the limit', (index, by) => ({ memoryAfterMb: index < 2 + by ? 401 : 100 })],
    [
      'uneven latency',
      (index, by) => ({ latencyMs: index < 2 ? 2000 + by : 1000, inputBytes: 999 * MB }),
    ],
  ])('"%s" is raised past its limit, and not at it', (alert, change) => {
    expect(raised(chunks((index) => change(index, 0)))).toEqual([]);
    expect(raised(chunks((index) => change(index, 1)))).toEqual([alert]);
  });

  it('looks at whole runs too, also where there are no chunks', () => {
    expect(raised([], { batch: [10, 10, 10, 10, 30], stream: [10, 10] })).toEqual([
      'uneven latency',
    ]);
  });

  it("rests on each chunk's figures", () => {
    const { rows } = chunkTable(chunks(() => ({ latencyMs: 500, retries: 1 })));
    expect(rows[1]).toMatchObject({
      chunk: 2,
      rows_per_second: 20,
      bandwidth_mb_s: 100,
      limit_passed: true,
      p_seconds: 1,
    });
  });
});

it('names the stage that is slowest on average, with advice', () => {
  const run = (read, work) => ({
    stages: [
      { name: 'in', kind: 'source', seconds: read },
      { name: 'f', kind: 'function', seconds: work },
    ],
  });
  expect(stageTable({ batch: [run(2, 1), run(0, 5)], stream: [] }).rows).toMatchObject([
    { stage: 'in', share: 0.25, slowest: false, advice: null },
    { stage: 'f', share: 0.75, slowest: true, advice: expect.stringContaining('JavaScript') },
  ]);
});

describe('a ladder', () => {
  it('has sizes ten times apart', () => {
    expect([1, 439, 5_000_000].map(ladderSizes)).toEqual([
      [1],
      [4, 43, 439],
      [5000, 50_000, 500_000, 5_000_000],
    ]);
  });

  it('projects nothing from one size', () => {
    expect(growthTable([{ size: 5, times: [1, 2] }], 100, 1)).toMatchObject({
      rows: [],
      notes: [expect.stringContaining('two sizes')],
    });
  });
});

describe('interleaving', () => {
  it('leaves out the warm-up, and lets a steady drift fall on both versions', async () => {
    let calls = 0;
    const timer = async () => (++calls === 2 ? 1e6 : 100 * 1.02 ** calls);
    const { ratio, verdict, pairs } = await interleave(timer, timer, 0.1, 1);
    expect([ratio, verdict, pairs.length]).toEqual([expect.closeTo(1, 9), 'no slower', 10]);
  });

  it('takes more pairs while it cannot tell, and then says so', async () => {
    let calls = 0;
    const { verdict, pairs } = await interleave(
      async () => 10,
      async () => (calls++ % 2 ? 40 : 3),
      0.1,
      1,
    );
    expect([verdict, pairs.length]).toEqual(['unclear', 80]);
  });
});
