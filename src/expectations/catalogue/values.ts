import { comparison, values } from '../../sentences/comparison-slots.js';
import { toComparison, type ToleranceInput, toValue } from '../../sentences/inputs.js';
import { choice, column } from '../../sentences/slot.js';
import { isReadableAs } from '../../table/column-pair.js';
import { meets } from '../../table/comparison-sql.js';
import { type Comparison, valuesOf } from '../../table/comparison.js';
import { when } from '../../table/sql.js';
import { define } from '../definition.js';
import type { CellValue, MethodContext } from '../method-types.js';
import { eachRow, type RowTest } from '../probe.js';
import type { Scope } from '../scope.js';

const about = { topic: 'Values', endings: 'rows' } as const;

const UNREADABLE = { number: "'not a number'", moment: "'not a date'" };

function compareCells(scope: Scope, name: string, wanted: Comparison): RowTest {
  const subject = scope.column(name);
  const kinds = valuesOf(wanted).map(({ kind }) => kind);
  const kind = (['number', 'moment'] as const).find(
    (each) => subject.type === 'text' && kinds.every((given) => given === each),
  );
  return eachRow(meets(scope, subject, wanted), subject, {
    reason:
      kind &&
      when(
        `${subject.value} IS NOT NULL AND NOT ${isReadableAs(scope.dialect, subject, kind)}`,
        UNREADABLE[kind],
      ),
    ...(kinds.includes('column') ? { skips: 'with a missing value' } : {}),
  });
}

export const inSet = define({
  ...about,
  sentence: '{column} is {how} of {values}',
  args: { column, how: choice(['one', 'none']), values },
  meaning: 'Every value is in the list, or none is.',
  example: '"status" is one of "new", "paid" or "shipped"',
  methods: {
    column: {
      isOneOf: (context, list: readonly CellValue[]) => ({
        column: context.column,
        how: 'one' as const,
        values: list.map(toValue),
      }),
      isNoneOf: (context, list: readonly CellValue[]) => ({
        column: context.column,
        how: 'none' as const,
        values: list.map(toValue),
      }),
    },
  },
  plan: (args, scope) =>
    compareCells(scope, args.column, { is: `${args.how} of`, values: args.values }),
});

const compared = (
  context: MethodContext,
  given: unknown,
): { column: string; wanted: Comparison } => ({
  column: context.column,
  wanted: toComparison(given),
});

export const compares = define({
  ...about,
  sentence: '{column} is {wanted}',
  args: { column, wanted: comparison },
  meaning:
    'Every value meets the comparison. A missing value fails `is V`, and is skipped by the others.',
  example: '"salary" is between 0 and 20000',
  methods: {
    column: {
      is: (context, equals: CellValue, options?: { within?: ToleranceInput }) =>
        compared(context, { equals, ...options }),
      isNot: (context, not: CellValue) => compared(context, { not }),
      isAbove: (context, above: CellValue) => compared(context, { above }),
      isBelow: (context, below: CellValue) => compared(context, { below }),
      isAtLeast: (context, atLeast: CellValue) => compared(context, { atLeast }),
      isAtMost: (context, atMost: CellValue) => compared(context, { atMost }),
      isBetween: (context, low: CellValue, high: CellValue) =>
        compared(context, { between: [low, high] }),
    },
  },
  plan: (args, scope) => compareCells(scope, args.column, args.wanted),
});
