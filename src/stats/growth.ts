import { linearRegression, median } from 'simple-statistics';
import { bootstrap, type Interval, resampled } from './summary.js';

/** The times that work of one size took. */
export interface Rung {
  readonly size: number;
  readonly times: number[];
}

/** The k of time = c × size^k, by least squares on logarithms. */
export function growthExponent(rungs: readonly Rung[]): number {
  return linearRegression(rungs.map(({ size, times }) => [Math.log(size), Math.log(median(times))]))
    .m;
}

/**
 * The time for `size`, from the two rungs around it, or else the nearest two. `rungs` ascend.
 *
 * A fixed cost flattens the exponent of a small ladder, and a power law with it would promise far too
 * little. So beyond the ladder this takes the larger of a straight line and a power law.
 */
export function project(
  rungs: readonly Rung[],
  size: number,
  seed: number,
): Interval & { time: number } {
  const above = rungs.findIndex((rung, index) => index > 0 && rung.size >= size);
  const [lower, upper] = above < 0 ? rungs.slice(-2) : rungs.slice(above - 1);
  if (!lower || !upper) throw new Error('A projection needs two rungs');
  const from = (small: number, large: number): number => {
    const line = small + ((large - small) * (size - lower.size)) / (upper.size - lower.size);
    const power =
      small * (large / small) ** (Math.log(size / lower.size) / Math.log(upper.size / lower.size));
    return above < 0 ? Math.max(line, power, large) : power;
  };
  return {
    time: from(median(lower.times), median(upper.times)),
    ...bootstrap(
      (random) =>
        from(median(resampled(lower.times, random)), median(resampled(upper.times, random))),
      seed,
    ),
  };
}
