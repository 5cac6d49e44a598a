import { createHash } from 'node:crypto';
import { type Column, familyOf } from './column.js';
import type { Dialect } from './dialect.js';
import type { Cell } from './engine.js';
import type { Relation } from './relation.js';
import type { Sample } from './sample.js';
import type { Sql } from './sql.js';
import { exactText } from './text-sql.js';

/** Which columns a keyed hash stands in for. */
export interface Mask {
  readonly key: string;
  covers(name: string): boolean;
}

const DIGITS = 24;
const STAND_IN = `#[0-9a-f]{${DIGITS}}`;
const IS_STAND_IN = new RegExp(`^${STAND_IN}$`);

/** A stand-in stands for itself, so masking twice does no harm. */
export function maskCell(cell: Cell, mask?: Pick<Mask, 'key'>): Cell {
  if (!mask || cell === null || IS_STAND_IN.test(cell)) return cell;
  return `#${createHash('sha256')
    .update(mask.key + cell)
    .digest('hex')
    .slice(0, DIGITS)}`;
}

/** A cell's exact text, or what `maskCell` makes of it. */
export function shownText(
  dialect: Dialect,
  column: Column,
  mask: Column['masked'] = column.masked,
): Sql {
  const text = exactText(dialect, column);
  if (!mask) return text;
  const standIn = `'#' || substr(${dialect.sha256(`${dialect.text(mask.key)} || ${text}`)}, 1, ${DIGITS})`;
  return familyOf(column) === 'text'
    ? `CASE WHEN ${dialect.fits(text, STAND_IN)} THEN ${text} ELSE ${standIn} END`
    : `(${standIn})`;
}

export function markMasked(relation: Relation, mask?: Mask): Relation {
  if (!mask) return relation;
  const columns = relation.columns.map((column) =>
    mask.covers(column.name) ? { ...column, masked: { key: mask.key } } : column,
  );
  return { ...relation, columns };
}

/** With stand-ins in place of the values of its marked columns, and of any that `mask` covers. */
export function masked<Rows extends Pick<Relation, 'engine' | 'columns'>>(
  rows: Rows,
  mask?: Mask,
): Rows {
  const columns = rows.columns.map((column): Column => {
    const { name, zone, field, select, value } = column;
    const key = column.masked ?? (mask?.covers(name) ? mask : undefined);
    if (!key || column.type === 'empty') return column;
    const text = shownText(rows.engine.dialect, column, key);
    const shown = { name, zone, field, type: 'text', masked: { key: key.key } } as const;
    // A relation's values are names in its select list, which joins put an alias before.
    return 'from' in rows
      ? { ...shown, value: `${value}_masked`, select: `${select}, ${text} AS ${value}_masked` }
      : { ...shown, select, value: text };
  });
  return { ...rows, columns };
}

export function maskSample(sample: Sample, mask: Mask): Sample {
  const hide = (cells: Sample['values']): Sample['values'] =>
    Object.fromEntries(
      Object.entries(cells).map(([name, cell]) => [
        name,
        mask.covers(name) ? maskCell(cell, mask) : cell,
      ]),
    );
  return { ...sample, values: hide(sample.values), before: sample.before && hide(sample.before) };
}
