import { UserError } from '../../basics/user-error.js';
import type { ReadOptions } from '../read-options.js';
import { findHeader } from './find-header.js';
import { type GridRow, isBlank, type RowNoun } from './grid-row.js';

/** The row that a table begins with, among the first rows of its source; nothing if all are blank. */
export function topRow<Row extends GridRow>(
  start: readonly Row[],
  options: ReadOptions,
): Row | undefined {
  const line = options['header-row'];
  if (line !== undefined) return start.find((row) => row.line === line && !isBlank(row));
  return options['no-header'] ? start.find((row) => !isBlank(row)) : findHeader(start);
}

export function noTopRow(name: string, noun: RowNoun, options: ReadOptions): UserError {
  const line = options['header-row'];
  return new UserError(
    line === undefined
      ? `${name} is empty. A table needs at least a ${noun} of column names.`
      : `${name} has nothing on ${noun} ${line}. Give --header-row the ${noun} that holds the column names, counting from 1.`,
  );
}
