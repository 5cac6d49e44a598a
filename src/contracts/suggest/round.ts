import { Decimal, roundDown, roundUp } from '../../table/decimal.js';

/** The number with the fewest digits from `near` to just short of `far`, and as far as it can be from the ends. */
export function roundBetween(near: string | number, far: string | number): string {
  const [from, to] = [new Decimal(String(near)), new Decimal(String(far))];
  const middle = from.plus(to).div(2);
  const reach = to.minus(from).abs().div(4);
  for (let scale = -Math.max(from.e, to.e) - 1; !reach.eq(0); scale++) {
    const rounded = middle.round(scale);
    if (rounded.minus(middle).abs().lte(reach)) return rounded.plus(0).toFixed();
  }
  return from.toFixed();
}

/** Widens a range to round ends. */
export function roundOutward(low: Decimal, high: Decimal, isWhole: boolean): [string, string] {
  const places = -high.minus(low).div(3).e;
  const scale = isWhole ? Math.min(places, 0) : places;
  return [roundDown(low, scale).plus(0).toFixed(), roundUp(high, scale).plus(0).toFixed()];
}
