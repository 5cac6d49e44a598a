import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { mersenne } from 'pure-rand/generator/mersenne';

const RealDate = Date;

/** Makes `Math.random` follow a seed and, given a time, stops the clock of `Date` there. */
export function controlGlobals(seed: number, now?: number): void {
  const generator = mersenne(seed);
  Math.random = () => uniformFloat64(generator);
  globalThis.Date =
    now === undefined
      ? RealDate
      : new Proxy(RealDate, {
          construct: (target, args: unknown[], newTarget) =>
            Reflect.construct(target, args.length === 0 ? [now] : args, newTarget) as Date,
          apply: () => new RealDate(now).toString(),
          get: (target, key) => (key === 'now' ? () => now : (Reflect.get(target, key) as unknown)),
        });
}
