import type { Cell } from '../../table/engine.js';
import { conventionsOf } from '../typing/conventions.js';
import { Evidence } from '../typing/evidence.js';

/** A line of a text file or a row of a sheet. */
export interface GridRow {
  /** The line on which it starts, from 1. */
  readonly line: number;
  /** A bare empty cell is `null`; a quoted one is empty text. */
  readonly cells: Cell[];
  readonly quotedCells: number;
}

/** What a source calls the rows of its grid. */
export type RowNoun = 'line' | 'row';

/** An empty line, or one of spaces or bare separators. */
export function isBlank({ cells, quotedCells }: GridRow): boolean {
  return quotedCells === 0 && cells.every((cell) => cell === null || /^[ \t\u00a0]*$/.test(cell));
}

export function isFilled(cell: Cell | undefined): cell is string {
  return cell !== null && cell !== undefined && cell.trim() !== '';
}

const CONVENTIONS = conventionsOf({});

/** Whether a cell, taken alone, is a number, a date, a time or a boolean. */
export function isValue(cell: Cell | undefined): boolean {
  if (!isFilled(cell) || !/^ *(?:[-.\d]|true|false)/i.test(cell)) return false;
  const evidence = new Evidence([], CONVENTIONS);
  evidence.add(cell);
  return evidence.kind !== 'text' || evidence.moments.verdict === 'ambiguous';
}

const LONGEST_QUOTE = 60;

/** A row as a note quotes it. */
export function gist({ cells }: GridRow): string {
  const text = cells
    .filter(isFilled)
    .slice(0, LONGEST_QUOTE)
    .join(', ')
    .replace(/\s+/g, ' ')
    .trim();
  return `"${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE).replace(/[\ud800-\udbff]$/, '')}…` : text}"`;
}
