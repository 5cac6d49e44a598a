// A definition's assert methods name their parameters with these marks. The assert objects swap
// each mark for the type that it has in the table at hand.

declare const MARK: unique symbol;

export interface Mark<Name> {
  readonly [MARK]: Name;
}

export type ColumnName = string & Mark<'column'>;
/** A value of the column at hand. */
export type CellValue = Mark<'value'>;
/** A comparison with values of the column at hand. */
export type CellComparison = Mark<'comparison'>;
export type NumberComparison = Mark<'number comparison'>;
/** A comparison for each of some columns. */
export type RowConditions = Mark<'conditions'>;
export type PartialRow = Mark<'row'>;
export type OtherTable = Mark<'table'>;
/** One tolerance, or one for each of some columns. */
export type Tolerances = Mark<'tolerances'>;

export interface MethodContext {
  /** The column that the method was called on; empty for a table's method. */
  readonly column: string;
  /** Gives another table a name that sentences can use. */
  name(table: OtherTable | readonly PartialRow[]): string;
}
