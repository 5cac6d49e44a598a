import { survivesFloat } from '../table/decimal.js';
import type { Scalar } from '../table/engine.js';
import { rowsFrom } from '../table/rows-from-columns.js';
import type { Row } from '../table/table.js';
import { type Cells, type Datum, type Field, isNumeric, spellDatum } from './datum.js';

function scalarsOf(field: Field, data: readonly Datum[]): Scalar[] {
  if (field.type === 'timestamp') return data.map((datum) => datum?.toString() ?? null);
  const cells = data.map((datum) => spellDatum(field, datum));
  if (field.type === 'boolean')
    return cells.map((cell) => (cell === null ? null : cell === 'true'));
  const fitsFloats =
    isNumeric(field) && cells.every((cell) => cell === null || survivesFloat(cell));
  return fitsFloats ? cells.map((cell) => (cell === null ? null : Number(cell))) : cells;
}

/** Generated rows as a function would get them. */
export function rowsOf(fields: readonly Field[], rows: readonly Cells[]): Row[] {
  return rowsFrom(
    fields.map((field) => ({
      name: field.name,
      type: field.type,
      values: scalarsOf(
        field,
        rows.map((row) => row[field.index] ?? null),
      ),
    })),
  );
}
