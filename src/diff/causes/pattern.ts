import type { Cell } from '../../table/engine.js';
import type { Sql } from '../../table/sql.js';
import type { Cause } from '../diff-result.js';

// A column's changes are stored as distinct steps: the exact texts `rp_old` and `rp_new`, their
// nearest floats `rp_old_float` and `rp_new_float`, the nanoseconds `rp_gap` from one time to the
// other, and the count `rp_n` of rows.

/** One of the commonest steps. */
export interface Step {
  readonly old: Cell;
  readonly now: Cell;
  readonly gap: Cell;
  readonly rows: number;
}

/** A guess at how some cells changed. */
export interface Pattern {
  readonly kind: Cause['kind'];
  /** True of a step just where the pattern holds exactly. */
  readonly holds: Sql;
  /** Any one change is some factor and some shift, so such a pattern needs this many rows or steps. */
  readonly needs?: { readonly rows?: number; readonly steps?: number; readonly share?: number };
  /** What is said of the `values`, such as "all 3 new values". `be` is "is" or "are". */
  say(values: (noun: string) => string, be: string): string;
}

/** The values that most rows vote for. */
export function favourites(
  steps: readonly Step[],
  votes: (step: Step) => readonly string[],
): string[] {
  const tally = new Map<string, number>();
  for (const step of steps)
    for (const vote of new Set(votes(step))) tally.set(vote, (tally.get(vote) ?? 0) + step.rows);
  return [...tally]
    .sort(([a, forA], [b, forB]) => forB - forA || a.length - b.length)
    .filter(([, rows], index) => index === 0 || rows > 1)
    .slice(0, 2)
    .map(([vote]) => vote);
}
