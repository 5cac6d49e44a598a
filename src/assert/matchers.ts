import { isBad } from '../basics/status.js';
import { isSchema, type RowSchema } from '../expectations/row-schema.js';
import { TableAssertionError } from './chain.js';
import type { TableAssert } from './table-assert.js';
import { assertTable } from './table-assert.js';
import type { TableInput } from './table-input.js';
import { markAwaited, markPending, originOf } from './unawaited.js';

type MatchOptions = Parameters<TableAssert['matchesGolden']>[1];

interface Verdict {
  readonly pass: boolean;
  readonly message: () => string;
}

/** A check that could not run throws, so that `.not` cannot turn it into a pass. */
async function verdictOf(chain: TableAssert, negated: string): Promise<Verdict> {
  // A test that ends before this does has not awaited it.
  const token = {};
  markPending(token, originOf());
  try {
    return { pass: !isBad((await chain).status), message: () => negated };
  } catch (error) {
    if (!(error instanceof TableAssertionError) || error.result.status === 'error') throw error;
    return { pass: false, message: () => error.message };
  } finally {
    markAwaited(token);
  }
}

const checksOn = (table: unknown): TableAssert => assertTable(table as string);

export const matchers = {
  toEqualTable: (table: unknown, expected: TableInput, options?: MatchOptions): Promise<Verdict> =>
    verdictOf(checksOn(table).matchesTable(expected, options), 'The tables are equal.'),

  toMeetContract: (table: unknown, contract: string | RowSchema): Promise<Verdict> =>
    verdictOf(
      isSchema(contract)
        ? checksOn(table).everyRowFits(contract)
        : checksOn(table).meetsContract(contract),
      'The table meets the contract.',
    ),

  toMatchGolden(
    this: { isNot?: boolean },
    table: unknown,
    name: string,
    options?: MatchOptions,
  ): Promise<Verdict> {
    if (this.isNot)
      throw new Error('toMatchGolden cannot follow .not, as a missing golden would pass.');
    return verdictOf(checksOn(table).matchesGolden(name, options), '');
  },
};

/** What `rowproof/vitest` adds to `expect`. Await each. */
export interface TableMatchers {
  toEqualTable(expected: TableInput, options?: MatchOptions): Promise<void>;
  /** The path of a contract, or a zod schema for a row. */
  toMeetContract(contract: string | RowSchema): Promise<void>;
  /** `vitest -u` accepts a change. */
  toMatchGolden(name: string, options?: MatchOptions): Promise<void>;
}
