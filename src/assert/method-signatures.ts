import type { Mark } from '../expectations/method-types.js';
import type { RowSchema } from '../expectations/row-schema.js';
import type { EXPECTATIONS } from '../language/built-in.js';
import type { ComparisonInput, ToleranceInput, ValueInput } from '../sentences/inputs.js';
import type { TableInput } from './table-input.js';

// The types of the assert methods, derived from the catalogue's definitions.

export type NameOf<Shape> = keyof Shape & string;

type AnyCell = string | number | bigint | boolean | Date;

/** What a column's values may be compared with. A date may be given as ISO text. */
export type CellOf<Held> = unknown extends Held
  ? AnyCell
  : Held extends number | bigint
    ? number | bigint
    : Held extends Date
      ? Date | string
      : NonNullable<Held>;

/** A comparison for each of some columns. */
export type Conditions<Shape> = {
  readonly [Name in NameOf<Shape>]?: ComparisonInput<CellOf<Shape[Name]>, NameOf<Shape>>;
};

interface Marks<Shape, Cell> {
  column: NameOf<Shape>;
  value: ValueInput<Cell, NameOf<Shape>>;
  comparison: ComparisonInput<Cell, NameOf<Shape>>;
  'number comparison': ComparisonInput<number | bigint, NameOf<Shape>>;
  conditions: Conditions<Shape>;
  row: { readonly [Name in keyof Shape]?: Shape[Name] | null };
  table: TableInput;
  tolerances: ToleranceInput | { readonly [Name in NameOf<Shape>]?: ToleranceInput };
}

type Filled<Given, Shape, Cell> =
  Given extends Mark<infer Name extends keyof Marks<Shape, Cell>>
    ? Marks<Shape, Cell>[Name]
    : Given extends string | number | boolean | undefined | RegExp | RowSchema
      ? Given
      : { [Key in keyof Given]: Filled<Given[Key], Shape, Cell> };

type Together<Union> = (Union extends unknown ? (each: Union) => void : never) extends (
  all: infer All,
) => void
  ? All
  : never;
type Declared = NonNullable<(typeof EXPECTATIONS)[number]['methods']>;

type Signatures<Methods, Shape, Cell> = {
  [Name in keyof Methods]: Methods[Name] extends (
    context: never,
    ...parameters: infer Parameters
  ) => unknown
    ? <Self>(
        this: Self,
        ...parameters: { [At in keyof Parameters]: Filled<Parameters[At], Shape, Cell> }
      ) => Self
    : never;
};

export type TableMethods<Shape> = Signatures<
  Together<Extract<Declared, { table: object }>['table']>,
  Shape,
  AnyCell
>;
export type ColumnMethods<Shape, Cell> = Signatures<
  Together<Extract<Declared, { column: object }>['column']>,
  Shape,
  Cell
>;
