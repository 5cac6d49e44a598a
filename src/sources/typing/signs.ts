import type { Dialect } from '../../table/dialect.js';
import { whole } from '../../table/spellings.js';
import { all, type Sql } from '../../table/sql.js';

/** A kind of cell that tells how its column is spelled. JavaScript and SQL test it alike. */
export interface Sign {
  readonly fits: readonly string[];
  readonly misses?: readonly string[];
}

export function testOf({ fits, misses = [] }: Sign): (text: string) => boolean {
  const [wanted, unwanted] = [fits.map(whole), misses.map(whole)];
  return (text) =>
    wanted.every((pattern) => pattern.test(text)) &&
    !unwanted.some((pattern) => pattern.test(text));
}

export function showsSign(dialect: Dialect, text: Sql, { fits, misses = [] }: Sign): Sql {
  return all([
    ...fits.map((pattern) => dialect.fits(text, pattern)),
    ...misses.map((pattern) => `NOT ${dialect.fits(text, pattern)}`),
  ]);
}

/** The signs not yet seen that would change what `decide` makes of a column. */
export function decisive<Name extends string>(
  signs: Readonly<Record<Name, Sign>>,
  seen: ReadonlySet<Name>,
  decide: (seen: ReadonlySet<Name>) => string,
): Sign[] {
  const now = decide(seen);
  return (Object.keys(signs) as Name[])
    .filter((name) => !seen.has(name) && decide(new Set([...seen, name])) !== now)
    .map((name) => signs[name]);
}
