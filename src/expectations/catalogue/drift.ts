import { quoted } from '../../basics/wording.js';
import { comparison } from '../../sentences/comparison-slots.js';
import { toComparison } from '../../sentences/inputs.js';
import { column, named } from '../../sentences/slot.js';
import { comparables, requireComparable } from '../../table/column-pair.js';
import type { Column } from '../../table/column.js';
import { aggregate } from '../../table/engine.js';
import { asInstant } from '../../table/moment-sql.js';
import { asNumbers } from '../../table/number-sql.js';
import type { Sql } from '../../table/sql.js';
import { define, verdict } from '../definition.js';
import { leaningOf } from '../leaning.js';
import type { NumberComparison, OtherTable } from '../method-types.js';
import { quotient, requireShareFits, satisfies } from '../observed.js';
import { study } from '../probe.js';

export const drift = define({
  topic: 'Time and change',
  sentence: 'the drift of {column} from {other} is {wanted}',
  args: { column, other: named('other'), wanted: comparison },
  meaning:
    'From 0 to 1: the Kolmogorov-Smirnov distance for numbers and times, and the total variation distance for categories. A `where` picks rows of this table only.',
  example: 'the drift of "age" from "last month" is below 0.1',
  endings: 'measure',
  methods: {
    column: {
      hasDriftFrom: (context, other: OtherTable, wanted: NumberComparison) => ({
        column: context.column,
        other: context.name(other),
        wanted: toComparison(wanted),
      }),
    },
  },
  async plan({ column: name, other, wanted }, scope) {
    const { dialect, engine } = scope;
    const own = scope.column(name);
    const reference = await scope.columnOf(other, name);
    const shared = requireComparable(own, reference.column);
    requireShareFits(wanted, true);

    return study(async (from) => {
      const family = shared === 'text' && own.untyped ? await leaningOf(scope, own, from) : shared;
      const isOrdered = family === 'number' || family === 'moment';
      const place = (each: Column): Sql =>
        family === 'number' ? asNumbers(dialect, each).float : asInstant(dialect, each);
      const [mine, theirs] = isOrdered
        ? [place(own), place(reference.column)]
        : comparables(dialect, own, reference.column);

      // A cell that is no number sorts last, so it counts as drift.
      const values = `SELECT ${mine} AS v, 1 AS a, 0 AS b FROM ${from} AS rp_t WHERE ${scope.where} AND ${own.value} IS NOT NULL
        UNION ALL SELECT ${theirs}, 0, 1 FROM ${reference.from} AS rp_t WHERE ${reference.column.value} IS NOT NULL`;
      const share = (side: Sql): Sql =>
        isOrdered ? `sum(sum(${side})) OVER (ORDER BY v NULLS LAST)` : `sum(${side})`;
      const counts = `SELECT ${share('a')} AS a, ${share('b')} AS b, sum(sum(a)) OVER () AS all_a, sum(sum(b)) OVER () AS all_b
        FROM (${values}) AS rp_t GROUP BY v`;
      // Whole numbers, over a common denominator, keep the distance exact.
      const whole = (sql: Sql): Sql => dialect.spell(sql, { type: 'integer' });
      const { gap, scale } = await aggregate(
        engine,
        {
          gap: whole(`${isOrdered ? 'max' : 'sum'}(abs(a * all_b - b * all_a))`),
          scale: whole(`max(all_a * all_b) * ${isOrdered ? 1 : 2}`),
        },
        `(${counts}) AS rp_t`,
      );
      const distance = quotient(gap, scale);
      if (!distance) return verdict(false, `${quoted(name)} has no value in one of the tables`);
      return verdict(satisfies(distance, wanted), `the drift is ${distance.text}`, {
        observed: distance.text,
      });
    });
  },
});
