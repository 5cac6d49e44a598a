import { writeFileSync } from 'node:fs';
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { mersenne } from 'pure-rand/generator/mersenne';

/** The few ways to draw that the examples' data needs. */
export function seeded(seed) {
  const generator = mersenne(seed);
  const float = () => uniformFloat64(generator);
  const integer = (low, high) => low + Math.floor(float() * (high - low + 1));
  return { float, integer, pick: (items) => items[integer(0, items.length - 1)] };
}

export function writeRows(path, rows) {
  const cell = (value) =>
    /[",\n]/.test(value ?? '') ? `"${value.replaceAll('"', '""')}"` : (value ?? '');
  const lines = [Object.keys(rows[0]), ...rows.map(Object.values)].map((row) =>
    row.map(cell).join(','),
  );
  writeFileSync(path, `${lines.join('\n')}\n`);
}
