import type { Definition, Expectation } from '../expectations/definition.js';
import type { Arguments, Slots } from '../sentences/slot.js';
import type { Cell } from '../table/engine.js';
import type { Choices } from './choices.js';
import type { Cells, Datum, Field } from './datum.js';

/** What the rules know of the table that is being drawn. */
export interface Occasion {
  readonly rowCount: number;
  /** A fixture has everyday values. A table for a property leans to the edges. */
  readonly isFixture: boolean;
  /** The values in a column of another table. */
  valuesIn(table: string, column: string): readonly Cell[];
}

/** Follows one table as its rows are added. */
export interface Watch {
  /** Steers the next value of the rule's subject. It may read the rule's other fields. */
  narrow?(choices: Choices, row: Cells): void;
  /** 0 if the row is welcome, `Infinity` if it is ruled out, else how far it leads from a measure. */
  strain(row: Cells): number;
  add?(row: Cells): void;
  /** Whether the table may end here. */
  holds?(): boolean;
}

/** A sentence of a contract, in a form that can steer the drawing of rows. It may be stricter. */
export interface Rule {
  /** The field that it steers. */
  readonly subject?: Field;
  /** Every field that it looks at. */
  readonly reads: readonly Field[];
  /** It judges each row alone. */
  readonly isLocal?: boolean;
  /** It shares out a range among the rows, so it must see what the other rules leave of it. */
  readonly steersLast?: boolean;
  /** In every row that has both, the first of each pair is at most the second. */
  readonly ranks?: readonly (readonly [Field, Field])[];
  /** The one value that the subject can have, given the rest of the row. */
  readonly derive?: (row: Cells) => Datum | undefined;
  watch(occasion: Occasion): Watch;
}

/** A rule with the sentence that it comes from. */
export interface StatedRule extends Rule {
  readonly statement: Expectation;
}

/** Thrown while a rule is made, for a form of its sentence that nothing can steer by. */
export class CannotSteer extends Error {}

export type Test = (row: Cells) => boolean;

export function localRule(
  subject: Field,
  test: Test,
  narrow?: Watch['narrow'],
  others: readonly Field[] = [],
): Rule {
  const watch: Watch = { narrow, strain: (row) => (test(row) ? 0 : Infinity) };
  return { subject, reads: [subject, ...others], isLocal: true, watch: () => watch };
}

/** The arguments of a statement, if it is of this definition. */
export function argumentsFor<Given extends Slots>(
  statement: Expectation,
  definition: Definition<Given>,
): Arguments<Given> | undefined {
  return (statement.definition as object) === definition
    ? (statement.args as Arguments<Given>)
    : undefined;
}
