import { narrowTo } from '../choices.js';
import { clamped, type Field, isNumeric, isWithin, ONE, orderOf, type Range } from '../datum.js';
import { closed } from '../draw-value.js';
import type { Rule } from '../rule.js';

/** How far each value may be from the one before it. */
export const MOVES = {
  increases: { low: 1n },
  decreases: { high: -1n },
  'never decreases': { low: 0n },
  'never increases': { high: 0n },
} as const satisfies Record<string, Range>;

const AN_HOUR = 3_600_000_000_000n;

export function neighbourRule(field: Field, move: Range): Rule {
  const { step, index } = field;
  const direction = move.high === undefined ? 1n : move.low === undefined ? -1n : 0n;
  const stride = isNumeric(field) ? 10n * ONE : field.type === 'date' ? 2n * step : AN_HOUR;
  return {
    subject: field,
    reads: [field],
    steersLast: true,
    watch({ rowCount, isFixture }) {
      let previous: bigint | string | undefined;
      let left = BigInt(rowCount);
      return {
        narrow(choices) {
          if (typeof previous === 'bigint') {
            const from = previous;
            const [low, high] = [move.low, move.high].map((by) =>
              by === undefined ? by : from + by,
            );
            narrowTo(choices, { low, high });
          }
          if (step === 0n || direction === 0n) return;
          // Each value leaves room for the rows that follow.
          const { low, high } = closed(field, choices);
          const isOpen = (direction > 0n ? choices.high : choices.low) === undefined;
          if (isOpen && previous === undefined && !isFixture) return;
          const share = (high - low + step) / clamped(left, { low: 1n }) - step;
          const room = isOpen ? stride : clamped(share, { low: 0n });
          narrowTo(
            choices,
            direction > 0n ? { low, high: low + room } : { low: high - room, high },
          );
        },
        strain(row) {
          const datum = row[index] ?? null;
          if (datum === null || previous === undefined) return 0;
          const moved =
            typeof datum === 'bigint' ? datum - BigInt(previous) : BigInt(orderOf(datum, previous));
          return isWithin(moved, move) ? 0 : Infinity;
        },
        add(row) {
          previous = row[index] ?? previous;
          left--;
        },
      };
    },
  };
}
