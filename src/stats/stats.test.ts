import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { growthExponent, project } from './growth.js';
import { paretoFront } from './pareto.js';
import { pairedPermutationTest, permutationTest } from './permutation.js';
import { slowdownOf } from './slowdown.js';
import { summarize } from './summary.js';

// Expected values are from SciPy 1.17.1 and NumPy: `bootstrap` by percentiles with 200,000
// resamples, `permutation_test` over every permutation, and `linregress`.
const A = [12.1, 9.8, 11.4, 10.2, 13.7, 10.9, 9.5, 12.8, 11.1, 15.3];
const B = [12.9, 11.7, 12.2, 10.1, 14.9, 13.4, 11.0, 12.5, 13.8, 15.0];

/** One seed's answer has sampling error. The mean over 40 has about a sixth of it. */
const overSeeds = (answer) =>
  Array.from({ length: 40 }, (_, seed) => answer(seed)).reduce((a, b) => a + b) / 40;

describe('a summary', () => {
  it("has NumPy's mean, population deviation, median and p95", () => {
    expect(summarize(A, 1)).toMatchObject({
      count: 10,
      mean: expect.closeTo(11.68, 12),
      deviation: expect.closeTo(1.7353962083628052, 12),
      median: 11.25,
      p95: expect.closeTo(14.58, 12),
    });
  });

  it("has SciPy's bootstrap interval", () => {
    expect(overSeeds((seed) => summarize(A, seed).low)).toBeCloseTo(10.67, 1);
    expect(overSeeds((seed) => summarize(A, seed).high)).toBeCloseTo(12.81, 1);
  });

  it('is the same for the same seed only', () => {
    expect(summarize(A, 7)).toEqual(summarize(A, 7));
    expect(summarize(A, 7)).not.toEqual(summarize(A, 8));
  });
});

describe('a permutation test', () => {
  it("has SciPy's p-value", () => {
    expect(overSeeds((seed) => permutationTest(A, B, seed))).toBeCloseTo(0.182121, 2);
  });

  it('counts a tie that differs in its last digits', () => {
    expect(
      overSeeds((seed) => permutationTest([0.1, 0.2, 0.3], [0.4, 0.5, 0.7], seed)),
    ).toBeCloseTo(0.1, 2);
  });

  it("has SciPy's p-value for pairs", () => {
    const differences = A.map((a, index) => a - B[index]);
    expect(overSeeds((seed) => pairedPermutationTest(differences, seed))).toBeCloseTo(0.015625, 2);
  });

  it('is from 1 ÷ 1001 to 1', () => {
    expect(
      permutationTest(
        [...A, ...B],
        [...A, ...B].map((a) => a + 100),
        1,
      ),
    ).toBe(1 / 1001);
    expect(permutationTest([3, 3], [3, 3], 1)).toBe(1);
  });
});

describe('growth', () => {
  const ladder = (time) => [100, 1000, 10_000].map((size) => ({ size, times: [time(size)] }));

  it("has SciPy's slope as its exponent", () => {
    const rungs = [3.1, 22, 260, 3900].map((time, index) => ({
      size: 100 * 10 ** index,
      times: [time],
    }));
    expect(growthExponent(rungs)).toBeCloseTo(1.037165940672529, 12);
  });

  it.each([
    ['linear work behind a large fixed cost', (size) => 500 + size / 100, 1e7],
    ['quadratic work', (size) => size ** 2 / 1e6, 1e6],
    ['a size within the ladder', (size) => size ** 1.5, 300],
  ])('projects %s', (_, time, size) => {
    expect(project(ladder(time), size, 1).time / time(size)).toBeCloseTo(1, 9);
  });

  it('never projects that more rows take less time', () => {
    expect(
      project(
        ladder((size) => 50 - size / 1000),
        1e7,
        1,
      ).time,
    ).toBe(40);
  });

  it('carries the spread of the runs into the interval', () => {
    const rungs = [
      { size: 10, times: [10, 10, 10] },
      { size: 100, times: [19, 28, 37] },
    ];
    expect(project(rungs, 1010, 1)).toEqual({ time: 210, low: 110, high: 310 });
  });
});

describe('the Pareto front', () => {
  it('keeps trade-offs and ties, and drops what is beaten', () => {
    expect(
      paretoFront([
        [1, 5],
        [5, 1],
        [1, 5],
        [1, 6],
        [5, 5],
      ]),
    ).toEqual([true, true, true, false, false]);
  });

  it('holds every point with the least total cost', () => {
    const points = fc.array(fc.tuple(fc.nat(5), fc.nat(5), fc.nat(5)), { minLength: 1 });
    const holds = fc.property(points, (given) => {
      const totals = given.map(([a, b, c]) => a + b + c);
      return paretoFront(given).every((isOn, index) => isOn || totals[index] > Math.min(...totals));
    });
    fc.assert(holds, { seed: 1 });
  });
});

describe('a slowdown', () => {
  it.each([
    ['large and significant', () => 1.3, 'slower'],
    ['significant but small', () => 1.05, 'no slower'],
    ['a speed-up', () => 0.5, 'no slower'],
    ['large but not significant', (index) => (index % 2 ? 3 : 0.5), 'unclear'],
  ])('that is %s', (_, factor, verdict) => {
    const pairs = [...A, ...B].map((before, index) => ({ before, after: before * factor(index) }));
    expect(slowdownOf(pairs, 0.1, 1).verdict).toBe(verdict);
  });
});
