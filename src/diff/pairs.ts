import { suggestion } from '../basics/nearest.js';
import { UserError } from '../basics/user-error.js';
import { quoted } from '../basics/wording.js';
import type { ColumnTolerance } from '../sentences/tolerances.js';
import { sharedFamily } from '../table/column-pair.js';
import { type Column, contentsOf } from '../table/column.js';
import type { Tolerance } from '../table/dialect.js';
import { byName } from '../table/find-column.js';

/** A column that both tables have. In a join, the tables are `b` and `a`. */
export interface Pair {
  readonly name: string;
  readonly before: Column;
  readonly after: Column;
  readonly within?: Tolerance;
  /** The tolerance was given for this very column. */
  readonly hasOwnTolerance?: boolean;
}

export function maskOn({ before, after }: Pair): Column['masked'] {
  return after.masked ?? before.masked;
}

/** Nothing is said of the values of such a column, not even how they changed. */
export const isMasked = (pair: Pair): boolean => maskOn(pair) !== undefined;

export function inTable(alias: 'a' | 'b', column: Column): Column {
  const { value, written } = column;
  return { ...column, value: `${alias}.${value}`, written: written && `${alias}.${written}` };
}

export function requireNamed<Item extends { readonly name: string }>(
  items: readonly Item[],
  name: string,
  role: string,
): Item {
  const found = byName(items, name);
  if (found) return found;
  const hint = suggestion(
    name,
    items.map((item) => item.name),
    'columns',
  );
  throw new UserError(`There is no column ${quoted(name)} ${role}. ${hint}`);
}

export function withTolerances(
  pairs: readonly Pair[],
  tolerances: readonly ColumnTolerance[] = [],
): Pair[] {
  const general = tolerances.findLast(({ columns }) => columns === undefined)?.tolerance;
  const own = new Map<Pair, Tolerance>();
  for (const { tolerance, columns = [] } of tolerances) {
    for (const pair of columns.map((name) =>
      requireNamed(pairs, name, 'in both tables to allow a tolerance for'),
    )) {
      const family = sharedFamily(pair.after, pair.before);
      if (family !== 'number' && family !== 'text') {
        throw new UserError(
          `"within" is for numbers, and ${quoted(pair.name)} holds ${contentsOf(pair.after)}. Leave it out.`,
        );
      }
      own.set(pair, tolerance);
    }
  }
  return pairs.map((pair) => ({
    ...pair,
    within: own.get(pair) ?? general,
    hasOwnTolerance: own.has(pair),
  }));
}
