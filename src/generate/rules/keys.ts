import { type Choices, listOnly } from '../choices.js';
import {
  clamped,
  type Datum,
  datumOf,
  type Field,
  isNumeric,
  isWithin,
  keyOf,
  ONE,
} from '../datum.js';
import { closed, stepUp } from '../draw-value.js';
import { localRule, type Rule } from '../rule.js';
import { Seen } from './seen.js';

export function missingRule(field: Field, missing: 'never' | 'always'): Rule {
  return localRule(
    field,
    (row) => (row[field.index] === null) === (missing === 'always'),
    (choices) => {
      choices.missing = missing;
    },
  );
}

/** A fixture's key counts up from 1, so that even a range with no room to spare gets filled. */
function countedKey(
  field: Field,
  choices: Choices,
  index: number,
  rowCount: number,
): Datum | undefined {
  if (choices.listed) return choices.listed[index];
  if (field.step === 0n) return undefined;
  const { low } = closed(field, choices);
  const fits = (start: bigint, step: bigint): boolean =>
    isWithin(start, choices) && isWithin(start + BigInt(rowCount - 1) * step, choices);
  const first = stepUp(clamped(ONE, { low }), ONE);
  if (isNumeric(field) && fits(first, ONE)) return first + BigInt(index) * ONE;
  const isOpenBelow = choices.low === undefined && !fits(low, field.step);
  const start = isOpenBelow ? closed(field, choices).high - BigInt(rowCount - 1) * field.step : low;
  return start + BigInt(index) * field.step;
}

export function uniqueRule(key: readonly Field[], missing: 'skips' | 'is a value'): Rule {
  const only = key.length === 1 ? key[0] : undefined;
  return {
    subject: only,
    reads: key,
    watch({ isFixture, rowCount }) {
      const seen = new Seen();
      let count = 0;
      /** A value above every other is new, whatever `seen` makes of it. */
      let greatest: bigint | undefined;
      return {
        narrow(choices) {
          if (only && isFixture) choices.next ??= countedKey(only, choices, count, rowCount);
        },
        strain(row) {
          const datum = only && row[only.index];
          if (datum === null && missing === 'skips') return 0;
          if (typeof datum === 'bigint' && (greatest === undefined || datum > greatest)) return 0;
          return seen.has(keyOf(row, key)) ? Infinity : 0;
        },
        add(row) {
          const datum = only && row[only.index];
          if (typeof datum === 'bigint') greatest = clamped(datum, { low: greatest });
          if (datum !== null) count++;
          seen.add(keyOf(row, key));
        },
      };
    },
  };
}

export function referenceRule(field: Field, table: string, column: string): Rule {
  return {
    subject: field,
    reads: [field],
    isLocal: true,
    watch(occasion) {
      const known = new Set<Datum>(
        occasion
          .valuesIn(table, column)
          .flatMap((text) => (text === null ? [] : (datumOf(field, { kind: 'text', text }) ?? []))),
      );
      const listed = [...known];
      return {
        narrow(choices) {
          listOnly(choices, listed);
        },
        strain: (row) =>
          row[field.index] === null || known.has(row[field.index] ?? null) ? 0 : Infinity,
      };
    },
  };
}
