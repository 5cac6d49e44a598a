import { type Duration, nanosOf } from '../../sentences/duration.js';
import { dayOf, NANOS_PER_DAY, NANOS_PER_MS } from '../../table/moment.js';
import { narrowTo } from '../choices.js';
import { type Field, isNumeric, isWithin } from '../datum.js';
import { stepDown, stepUp } from '../draw-value.js';
import { CannotSteer, type Rule } from '../rule.js';

/** `pace` is how far the field may move from one row to the next, where a sentence limits that. */
export function freshnessRule(field: Field, age: Duration, now: Date, pace?: bigint): Rule {
  const { step, index } = field;
  if (step === 0n || isNumeric(field)) throw new CannotSteer();
  const instant = BigInt(now.getTime()) * NANOS_PER_MS;
  const present = field.type === 'date' ? dayOf(instant, field.zone) * NANOS_PER_DAY : instant;
  const oldest = stepUp(present - BigInt(nanosOf(age).toFixed(0, 0)), step);
  return {
    subject: field,
    reads: [field],
    watch({ rowCount, isFixture }) {
      let [left, isFresh] = [BigInt(rowCount), false];
      const wouldDo = (datum: unknown): boolean => typeof datum === 'bigint' && datum >= oldest;
      return {
        narrow(choices) {
          if (isFixture && isWithin(present, { low: choices.low }))
            narrowTo(choices, { high: present });
          if (isFresh) return;
          choices.aims = [...choices.aims, { low: oldest, high: present }];
          if (pace === undefined && left > 1n) return;
          // The rows that are left must be able to reach the present.
          choices.missing = 'never';
          narrowTo(choices, { low: oldest - (left - 1n) * stepDown(pace ?? 0n, step) });
        },
        strain: (row) => (isFresh || wouldDo(row[index]) ? 0 : 1),
        add(row) {
          isFresh ||= wouldDo(row[index]);
          left--;
        },
        holds: () => isFresh,
      };
    },
  };
}
