import { readFileSync } from 'node:fs';

/** The query for the benchmarks' table of orders, at this size. */
export function ordersQuery(rows) {
  return readFileSync(new URL('orders.sql', import.meta.url), 'utf8').replace(
    "getvariable('rows')",
    String(rows),
  );
}

export const median = (numbers) =>
  numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length / 2)];
