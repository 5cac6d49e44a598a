import type { Comparison } from '../../table/comparison.js';
import { floorDivide } from '../../table/moment.js';
import { type Choices, narrowTo } from '../choices.js';
import { clamped, type Datum, type Field, isWithin, ONE, type Range, rangeOf } from '../datum.js';
import { CannotSteer, type Occasion, type Rule } from '../rule.js';
import { beyond, boundsOf } from './comparison.js';

// A measure cannot be met one row at a time. So each row is chosen to keep the figure so far in its
// range, or to bring it nearer, and a table that still ends outside is drawn again.

export const COUNT = { type: 'decimal', zone: 'UTC' } as const;

/** The figures that meet a comparison. */
export function targetOf(wanted: Comparison, field: Pick<Field, 'type' | 'zone'> = COUNT): Range {
  const target: Range = {};
  for (const [bound, { kind, text }] of boundsOf(wanted)) {
    const range = rangeOf(field, text, 'within' in wanted ? wanted.within : undefined);
    if (!range || kind === 'column') throw new CannotSteer();
    narrowTo(target, beyond(bound, range));
  }
  return target;
}

/** A figure that is kept up as rows are added. */
interface Tally {
  /** The figure with one more cell, or as it stands. Nothing while there are too few values. */
  figure(datum?: Datum): bigint | undefined;
  add(datum: Datum): void;
  readonly aim?: () => Choices['aims'][number];
}

type StartTally = (target: Range, occasion: Occasion) => Tally;

const scaled = ({ low, high }: Range, change: (end: bigint) => bigint): Range => ({
  low: low === undefined ? low : change(low),
  high: high === undefined ? high : change(high),
});

const mean: StartTally = (target) => {
  let [sum, count] = [0n, 0n];
  return {
    figure(datum) {
      if (typeof datum === 'bigint') return floorDivide(sum + datum, count + 1n);
      return count === 0n ? undefined : floorDivide(sum, count);
    },
    add(datum) {
      if (typeof datum === 'bigint') [sum, count] = [sum + datum, count + 1n];
    },
    aim: () => scaled(target, (end) => end * (count + 1n) - sum),
  };
};

/** While rows are to come, the figure is the sum that they would lead to at this rate. */
const sum: StartTally = (target, { rowCount }) => {
  const rows = BigInt(Math.max(rowCount, 1));
  let [total, count, hasValue] = [0n, 0n, false];
  return {
    figure(datum) {
      if (datum === undefined) return hasValue ? total : undefined;
      return ((total + BigInt(datum ?? 0)) * rows) / (count + 1n);
    },
    add(datum) {
      [total, count] = [total + BigInt(datum ?? 0), count + 1n];
      hasValue ||= datum !== null;
    },
    aim: () => scaled(target, (end) => (end * (count + 1n)) / rows - total),
  };
};

const extreme =
  (end: keyof Range): StartTally =>
  (target) => {
    let found: bigint | undefined;
    const figure: Tally['figure'] = (datum) =>
      typeof datum === 'bigint' ? clamped(datum, { [end]: found }) : found;
    return {
      figure,
      add(datum) {
        found = figure(datum);
      },
      aim: () => target,
    };
  };

const deviation: StartTally = (target) => {
  let state = { count: 0, centre: 0, squares: 0 };
  const after = (datum?: Datum): typeof state => {
    if (typeof datum !== 'bigint') return state;
    const [value, count] = [Number(datum), state.count + 1];
    const centre = state.centre + (value - state.centre) / count;
    return { count, centre, squares: state.squares + (value - state.centre) * (value - centre) };
  };
  const figure: Tally['figure'] = (datum) => {
    const { count, squares } = after(datum);
    return count < 2
      ? undefined
      : BigInt(Math.round(Math.sqrt(Math.max(squares, 0) / (count - 1))));
  };
  return {
    figure,
    add(datum) {
      state = after(datum);
    },
    aim() {
      const now = figure() ?? 0n;
      const wanted = clamped(now, target);
      const [centre, reach] = [
        BigInt(Math.round(state.centre)),
        now < wanted ? 3n * wanted : wanted,
      ];
      return { low: centre - reach, high: centre + reach };
    },
  };
};

const distinctCount: StartTally = ({ low = 0n, high }) => {
  const seen = new Set<Datum>();
  const among: Datum[] = [];
  let hasRows = false;
  const isNew = (datum: Datum = null): boolean => datum !== null && !seen.has(datum);
  return {
    figure: (datum) =>
      hasRows || datum !== undefined ? BigInt(seen.size + Number(isNew(datum))) * ONE : undefined,
    add(datum) {
      hasRows = true;
      if (isNew(datum) && (high !== undefined || BigInt(seen.size) * ONE < low))
        among[seen.add(datum).size - 1] = datum;
    },
    aim: high === undefined ? undefined : () => ({ among }),
  };
};

const missingShare: StartTally = () => {
  let [missing, rows] = [0n, 0n];
  return {
    figure(datum) {
      const all = datum === undefined ? rows : rows + 1n;
      return all === 0n ? undefined : ((datum === null ? missing + 1n : missing) * ONE) / all;
    },
    add(datum) {
      [missing, rows] = [datum === null ? missing + 1n : missing, rows + 1n];
    },
    aim: () => 'missing',
  };
};

/** A percentile is in range if few enough values lie on each side. Else the figure is just outside. */
export const percentile =
  (fraction: number): StartTally =>
  (target) => {
    let state = { count: 0, below: 0, above: 0 };
    const after = (datum?: Datum): typeof state => {
      if (typeof datum !== 'bigint') return state;
      const nearest = clamped(datum, target);
      const { count, below, above } = state;
      return {
        count: count + 1,
        below: below + Number(datum < nearest),
        above: above + Number(datum > nearest),
      };
    };
    return {
      figure(datum) {
        const { count, below, above } = after(datum);
        const place = (count - 1) * fraction;
        if (count === 0) return undefined;
        if (below > Math.floor(place)) return (target.low ?? 0n) - ONE;
        return above > count - 1 - Math.ceil(place)
          ? (target.high ?? 0n) + ONE
          : clamped(0n, target);
      },
      add(datum) {
        state = after(datum);
      },
      aim: () => target,
    };
  };

export const TALLIES: Readonly<Partial<Record<string, StartTally>>> = {
  sum,
  mean,
  median: percentile(0.5),
  minimum: extreme('high'),
  maximum: extreme('low'),
  'standard deviation': deviation,
  'distinct count': distinctCount,
  'missing share': missingShare,
};

export function measureRule(field: Field, start: StartTally, target: Range): Rule {
  const { low, high } = target;
  const width = low === undefined || high === undefined ? (low ?? high ?? 0n) : high - low;
  /** Measures of different sizes weigh alike. */
  const unit = Math.abs(Number(width)) || Number(ONE);
  return {
    subject: field,
    reads: [field],
    watch(occasion) {
      const tally = start(target, occasion);
      return {
        narrow(choices) {
          if (tally.aim) choices.aims = [...choices.aims, tally.aim()];
        },
        strain(row) {
          const figure = tally.figure(row[field.index] ?? null);
          if (figure === undefined) return 0;
          return Math.abs(Number(figure - clamped(figure, target))) / unit;
        },
        add(row) {
          tally.add(row[field.index] ?? null);
        },
        holds() {
          const figure = tally.figure();
          return figure !== undefined && isWithin(figure, target);
        },
      };
    },
  };
}
