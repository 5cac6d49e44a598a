import { UserError } from '../../basics/user-error.js';
import { quoted } from '../../basics/wording.js';
import { duration, nanosOf, roughly } from '../../sentences/duration.js';
import { type DurationInput, toDuration } from '../../sentences/inputs.js';
import { column } from '../../sentences/slot.js';
import { contentsOf, familyOf } from '../../table/column.js';
import { Decimal } from '../../table/decimal.js';
import { dayOf, instantOf, NANOS_PER_DAY, NANOS_PER_MS, parseMoment } from '../../table/moment.js';
import { STATISTICS } from '../column-statistics.js';
import { define, verdict } from '../definition.js';
import { measure } from '../probe.js';
import { judgeStrays, strayCounts } from '../statistic.js';

export const freshness = define({
  topic: 'Time and change',
  sentence: 'the newest {column} is at most {age} old',
  args: { column, age: duration },
  meaning: 'The latest value is this recent. The age of a date counts calendar days.',
  example: 'the newest "loaded_at" is at most 1 day old',
  endings: 'measure',
  methods: {
    column: {
      hasNewestWithin: (context, age: DurationInput) => ({
        column: context.column,
        age: toDuration(age),
      }),
    },
  },
  plan({ column: name, age }, scope) {
    const subject = scope.column(name);
    if (!['moment', 'text', 'empty'].includes(familyOf(subject))) {
      throw new UserError(
        `This needs dates or timestamps, and ${quoted(subject.name)} holds ${contentsOf(subject)}. Name another column.`,
      );
    }
    const latest = STATISTICS.maximum(scope, subject, 'moment');
    const now = BigInt(scope.workspace.now.getTime()) * NANOS_PER_MS;
    return measure({
      aggregates: { ...latest.aggregates, ...strayCounts(scope, latest) },
      judge(values) {
        const dirty = judgeStrays(latest, values);
        if (dirty) return dirty;
        const text = [latest.read(values)].flat()[0]?.text;
        if (text === undefined) return verdict(false, `${quoted(subject.name)} has no value`);
        const newest = parseMoment(text);
        if (!newest)
          return verdict(false, `the newest is ${text}, which is not in the calendar`, {
            observed: text,
          });
        const since = newest.hasClock
          ? now - instantOf(newest, subject.zone)
          : dayOf(now, subject.zone) * NANOS_PER_DAY - newest.local;
        const old = new Decimal(String(since));
        if (subject.masked) return verdict(old.lte(nanosOf(age)), 'the newest is masked');
        const message = `the newest is ${text}, ${roughly(old)} ${since < 0n ? 'in the future' : 'old'}`;
        return verdict(old.lte(nanosOf(age)), message, { observed: text });
      },
    });
  },
});
