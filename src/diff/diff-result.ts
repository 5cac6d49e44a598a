import { counted, listed, quoted, thousands } from '../basics/wording.js';
import type { Sample } from '../table/sample.js';

/** A pattern that holds exactly for the rows that it counts. */
export interface Cause {
  /** For `swapped` one of the two, for `renamed` the new name, and for `confined` the column that is shared. */
  readonly column: string | null;
  readonly kind:
    | 'scaled'
    | 'shifted'
    | 'rounded'
    | 'sign'
    | 'case'
    | 'whitespace'
    | 'became-missing'
    | 'filled'
    | 'recoded'
    | 'day-month'
    | 'swapped'
    | 'renamed'
    | 'duplicated'
    | 'confined';
  readonly rows: number;
  readonly message: string;
}

/** How one table differs from another. */
export interface DiffResult {
  readonly formatVersion: 1;
  readonly status: 'same' | 'different';
  /** The columns by which rows were paired, given or found. Empty where there are none. */
  readonly key: readonly string[];
  readonly rows: {
    readonly added: number;
    readonly removed: number;
    readonly changed: number;
    readonly same: number;
    /** Rows that differ only in their place, where order counts. */
    readonly moved: number;
  };
  readonly columns: {
    readonly added: readonly string[];
    readonly removed: readonly string[];
    readonly retyped: readonly string[];
    /** Only where order counts. */
    readonly reordered: boolean;
  };
  /** How many cells changed, for each column in which any did. */
  readonly cells: Readonly<Record<string, number>>;
  readonly causes: readonly Cause[];
  /** For some of the columns that changed: how many rows of each side fall in each bin. */
  readonly distributions: readonly {
    readonly column: string;
    readonly bins: readonly {
      readonly label: string;
      readonly before: number;
      readonly after: number;
    }[];
  }[];
  readonly samples: readonly Sample[];
  readonly notes: readonly string[];
}

const MOST_CAUSES_SHOWN = 8;

export function describeDiff({ rows, columns, cells, causes }: DiffResult): string {
  const total = rows.same + rows.changed + rows.removed + rows.moved;
  const shown = causes.slice(0, MOST_CAUSES_SHOWN);
  const isCounted = (name: string): boolean =>
    shown.some(({ column, kind }) => column === name && kind !== 'confined' && kind !== 'swapped');
  const names = (what: string, list: readonly string[]): string | false =>
    list.length > 0 && `${list.length === 1 ? 'column' : 'columns'} ${what}: ${listed(list)}`;
  const changes = Object.entries(cells)
    .filter(([name]) => !isCounted(name))
    .map(([name, count]) => `${quoted(name)} in ${thousands(count)}`);
  return [
    `${thousands(rows.changed)} of ${counted(total, 'row')} changed, ${thousands(rows.added)} added, ${thousands(rows.removed)} removed`,
    rows.moved > 0 && `${counted(rows.moved, 'row')} out of order`,
    names('added', columns.added),
    names('removed', columns.removed),
    names('of another type', columns.retyped),
    columns.reordered && 'the columns are in another order',
    ...shown.map(({ message }) => message),
    changes.length > 0 &&
      `${changes.length < Object.keys(cells).length ? 'also ' : ''}changed: ${changes.slice(0, 12).join(', ')}${changes.length > 12 ? ' and more' : ''}`,
  ]
    .filter((line) => line !== false)
    .join('\n');
}
