import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fitBatch } from './batch.js';
import { adaptiveChunks } from './chunks.js';
import { utilizationOf } from './utilization.js';

const holds = (...args) => fc.assert(fc.property(...args), { seed: 1, numRuns: 300 });
const rows = fc.integer({ min: 1, max: 5000 });
const features = fc.nat(2_000_000);
const memory = fc.nat(2048);
const size = (count, width, memoryMb) =>
  fitBatch({ rows: count, features: width }, { memoryMb }).batchSize;

describe('a fitted batch', () => {
  test('is the largest halving that fits, or one row', () => {
    holds(rows, features, memory, (count, width, memoryMb) => {
      const halvings = Array.from(
        { length: Math.floor(Math.log2(count)) + 1 },
        (_, times) => count >> times,
      );
      const largest = halvings.find((each) => each * width * 8 <= memoryMb * 2 ** 20);
      expect(fitBatch({ rows: count, features: width }, { memoryMb })).toMatchObject({
        batchSize: largest ?? 1,
        fits: largest !== undefined,
      });
    });
  });

  test('is unchanged by fitting it again', () => {
    holds(
      rows,
      features,
      memory,
      (count, ...rest) => size(size(count, ...rest), ...rest) === size(count, ...rest),
    );
  });

  test('never shrinks with more memory, and never grows with more features', () => {
    holds(rows, features, memory, fc.nat(1000), (count, width, mb, more) => {
      expect(size(count, width, mb + more)).toBeGreaterThanOrEqual(size(count, width, mb));
      expect(size(count, width + more, mb)).toBeLessThanOrEqual(size(count, width, mb));
    });
  });

  test.each([0, -1, 1.5, NaN])('cannot have %d rows', (count) => {
    expect(() => fitBatch({ rows: count, features: 1 })).toThrow(
      'must be a whole number, 1 or more',
    );
  });
});

test('utilization is within 0 and 1, rises with work and falls with budget', () => {
  const of = (work, budget) => utilizationOf(work, { budget }).utilization;
  holds(fc.nat(30_000), fc.nat(30_000), fc.nat(1000), (work, budget, more) => {
    const chain = [0, of(work, budget + more), of(work, budget), of(work + more, budget), 1];
    expect(chain).toEqual(chain.toSorted((a, b) => a - b));
  });
});

describe('chunks', () => {
  function walk(total, chunk, failures, mostRetries) {
    const attempts = [];
    const chunks = adaptiveChunks(total, chunk, mostRetries);
    let next = chunks.next();
    while (!next.done) {
      attempts.push({ ...next.value, ok: !failures[attempts.length] });
      next = chunks.next(attempts.at(-1).ok);
    }
    return { attempts, stuck: next.value };
  }

  test('cover every row once, in order, under any pattern of memory failures', () => {
    holds(
      fc.nat(600),
      fc.integer({ min: 1, max: 700 }),
      fc.array(fc.boolean(), { maxLength: 40 }),
      (total, chunk, failures) => {
        const done = walk(total, chunk, failures, Infinity).attempts.filter(({ ok }) => ok);
        expect(
          done.flatMap(({ start, rows: count }) =>
            Array.from({ length: count }, (_, at) => start + at),
          ),
        ).toEqual([...Array(total).keys()]);
      },
    );
  });

  test('halve to no fewer than 16 rows, wait longer each time, and give up after the retries', () => {
    const { attempts, stuck } = walk(1000, 100, Array(9).fill(true), 5);
    expect(attempts.map(({ rows: count, waitMs }) => `${count}@${waitMs}`).join(' ')).toBe(
      '100@0 50@50 25@100 16@150 16@200 16@200',
    );
    expect(stuck).toMatchObject({ start: 0, retries: 5 });
  });
});
