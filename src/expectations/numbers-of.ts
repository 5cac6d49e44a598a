import { UserError } from '../basics/user-error.js';
import { quoted } from '../basics/wording.js';
import { type Column, contentsOf, familyOf } from '../table/column.js';
import type { Dialect } from '../table/dialect.js';
import { asNumbers, type Numbers } from '../table/number-sql.js';

/** A column's numbers. A column of text may hold some; one of dates or booleans cannot. */
export function numbersOf(dialect: Dialect, column: Column): Numbers {
  if (['number', 'text', 'empty'].includes(familyOf(column))) return asNumbers(dialect, column);
  throw new UserError(
    `This needs numbers, and ${quoted(column.name)} holds ${contentsOf(column)}. Name another column.`,
  );
}
