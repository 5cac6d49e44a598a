/** For each point, whether no other is as low in every cost and lower in one. */
export function paretoFront(points: readonly (readonly number[])[]): boolean[] {
  const isAsLow = (a: readonly number[], b: readonly number[]): boolean =>
    a.every((cost, index) => cost <= (b[index] ?? NaN));
  return points.map(
    (point) => !points.some((other) => isAsLow(other, point) && !isAsLow(point, other)),
  );
}
