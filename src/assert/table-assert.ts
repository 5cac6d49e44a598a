import type { Definition } from '../expectations/definition.js';
import type { CheckResult } from '../expectations/result.js';
import type { RowSchema } from '../expectations/row-schema.js';
import { EXPECTATIONS } from '../language/built-in.js';
import { toConditions } from '../sentences/inputs.js';
import type { Row } from '../table/table.js';
import { Chain } from './chain.js';
import type {
  CellOf,
  ColumnMethods,
  Conditions,
  NameOf,
  TableMethods,
} from './method-signatures.js';
import type { TableInput } from './table-input.js';

/** The endings of a sentence. Each applies to the check before it. */
class Endings<Shape> {
  readonly #chain: Chain;

  constructor(chain: Chain) {
    this.#chain = chain;
  }

  /** Judges only these rows. */
  where(conditions: Conditions<Shape>): this {
    this.#chain.end({ where: toConditions(conditions) });
    return this;
  }

  /** Lets the check pass where this share of the judged rows does. */
  inAtLeast(share: `${number}%`): this {
    this.#chain.end({ share: share.replace(/%$/, '') });
    return this;
  }

  /** Makes a failure a warning. */
  orWarn(): this {
    this.#chain.end({ warn: true });
    return this;
  }
}

/** The checks on one column. */
export type ColumnAssert<Shape = Row, Held = unknown> = Endings<Shape> &
  ColumnMethods<Shape, CellOf<Held>>;

type HeldBy<Shape, Name> = Name extends keyof Shape ? Shape[Name] : unknown;

/** The checks on one row. */
export interface RowAssert<Shape = Row> {
  has(values: Conditions<Shape>): RowAssert<Shape>;
}

const subjects = new WeakMap<object, { chain: Chain; column: string }>();

/** Gives a class the catalogue's methods for a table, or for a column. */
function withMethods(prototype: object, about: 'table' | 'column'): void {
  for (const definition of EXPECTATIONS as readonly Definition[]) {
    for (const [name, method] of Object.entries(definition.methods?.[about] ?? {})) {
      function check(this: object, ...parameters: unknown[]): object {
        const subject = subjects.get(this);
        if (!subject) throw new TypeError(`Call ${name} on an assert object.`);
        subject.chain.call(definition, method, subject.column, parameters);
        return this;
      }
      Object.defineProperty(prototype, name, { value: check, writable: true, configurable: true });
    }
  }
}

class ColumnChecks extends Endings<Row> {}
withMethods(ColumnChecks.prototype, 'column');

// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- It merges the catalogue's methods into the class.
export interface TableAssert<Shape = Row> extends TableMethods<Shape> {}

/**
 * A chain of checks on one table. Awaiting it judges them together, and throws one error that holds
 * every failure. Extend it to give checks the words of your domain.
 *
 * @example
 * class PayrollAssert extends TableAssert<Payslip> {
 *   pays(id: string, salary: number): this {
 *     return this.row({ id }, (row) => row.has({ salary }));
 *   }
 * }
 */
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging -- `withMethods` adds what the interface declares.
export class TableAssert<Shape = Row> extends Endings<Shape> implements PromiseLike<CheckResult> {
  readonly #chain: Chain;

  constructor(table: TableInput<Shape>) {
    const chain = new Chain(table);
    super(chain);
    this.#chain = chain;
    subjects.set(this, { chain, column: '' });
  }

  column<Name extends NameOf<Shape> | `${NameOf<Shape>}.${string}`>(
    name: Name,
    checks: (column: ColumnAssert<Shape, HeldBy<Shape, Name>>) => unknown,
  ): this {
    const column = new ColumnChecks(this.#chain);
    subjects.set(column, { chain: this.#chain, column: name });
    this.#chain.within(`the column "${name}"`, () =>
      checks(column as unknown as ColumnAssert<Shape, HeldBy<Shape, Name>>),
    );
    return this;
  }

  /** Exactly one row must match `which`. */
  row(which: Conditions<Shape>, checks: (row: RowAssert<Shape>) => unknown): this {
    const row: RowAssert<Shape> = {
      has: (values) => {
        this.hasRow(which, values);
        return row;
      },
    };
    this.#chain.within('a row', () => checks(row));
    return this;
  }

  /** Any `Then` sentence, a plug-in's too. */
  meets(sentence: string): this {
    this.#chain.say(sentence);
    return this;
  }

  then<Fulfilled = CheckResult, Rejected = never>(
    onFulfilled?: ((result: CheckResult) => Fulfilled | PromiseLike<Fulfilled>) | null,
    onRejected?: ((error: unknown) => Rejected | PromiseLike<Rejected>) | null,
  ): Promise<Fulfilled | Rejected> {
    return this.#chain.assert().then(onFulfilled, onRejected);
  }
}

withMethods(TableAssert.prototype, 'table');

/**
 * Starts a chain of checks. With a zod schema, every row must fit it, and the chain takes its types.
 *
 * @example
 * await assertTable(pay(staff))
 *   .hasRowCount(415)
 *   .column('id', (id) => id.isNeverMissing().isUnique());
 */
export function assertTable<Shape extends object = Row>(
  table: TableInput<Shape>,
): TableAssert<Shape>;
export function assertTable<Shape>(table: TableInput, schema: RowSchema<Shape>): TableAssert<Shape>;
export function assertTable(table: TableInput, schema?: RowSchema): TableAssert<object> {
  const checks = new TableAssert(table);
  return schema ? checks.everyRowFits(schema) : checks;
}
