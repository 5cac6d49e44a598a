import { amount, column, optional } from '../../sentences/slot.js';
import { spellFloat } from '../../table/decimal.js';
import { aggregate } from '../../table/engine.js';
import { all, surely, when } from '../../table/sql.js';
import { define } from '../definition.js';
import { numbersOf } from '../numbers-of.js';
import { eachRow, study } from '../probe.js';

/** Rounding must not push out a value that lies exactly on a fence. */
const ROUNDING = 2e-15;

export const noOutliers = define({
  topic: 'Values',
  sentence: '{column} has no outlier(s)[ beyond {deviations} standard deviation(s)]',
  args: { column, deviations: optional(amount) },
  meaning:
    'No value is more than 1.5 interquartile ranges outside the quartiles, or that far from the mean.',
  example: '"rating" has no outliers beyond 3 standard deviations',
  endings: 'rows',
  methods: {
    column: {
      hasNoOutliers: (context, options?: { standardDeviations?: number }) => ({
        column: context.column,
        deviations: options?.standardDeviations?.toString(),
      }),
    },
  },
  plan({ column: name, deviations }, scope) {
    const { dialect, engine } = scope;
    const subject = scope.column(name);
    const { float } = numbersOf(dialect, subject);
    const finite = when(all([scope.where, dialect.isFinite(float)]), float);
    const statistics =
      deviations === undefined
        ? { a: dialect.percentile(finite, 0.25), b: dialect.percentile(finite, 0.75) }
        : {
            a: `${dialect.floatSum(finite)} / nullif(count(${finite}), 0)`,
            b: `stddev_samp(${finite})`,
          };
    return study(async (from) => {
      const found = await aggregate(engine, statistics, `${from} AS rp_t`);
      const [a, b] = [Number(found.a), Number(found.b)];
      const reach = deviations === undefined ? 1.5 * (b - a) : Number(deviations) * b;
      const [low, high] = [a - reach, (deviations === undefined ? b : a) + reach];
      const slack = Math.max(Math.abs(low), Math.abs(high)) * ROUNDING;
      const literal = (fence: number): string =>
        dialect.parse(dialect.text(spellFloat(fence)), { type: 'float' });
      const isInside = all([
        dialect.isFinite(float),
        `${float} BETWEEN ${literal(low - slack)} AND ${literal(high + slack)}`,
      ]);
      const range = [low, high]
        .map((fence) => spellFloat(Number(fence.toPrecision(10))))
        .join(' to ');
      return eachRow(when(`${subject.value} IS NOT NULL`, surely(isInside)), subject, {
        detail: subject.masked
          ? undefined
          : found.a === null
            ? 'no value is a finite number'
            : `the usual range is ${range}`,
      });
    });
  },
});
