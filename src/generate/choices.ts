import type { Random } from 'fast-check';
import type { Datum, Range } from './datum.js';

export type TextMaker = (random: Random, isFixture: boolean) => string;

/** What a cell may be, as far as the rules can say before it is drawn. They still test it after. */
export interface Choices extends Range {
  missing: 'may' | 'never' | 'always';
  listed?: readonly Datum[];
  /** The value to try first. */
  next?: Datum;
  /** Where to look when a value leads away from a measure. */
  aims: readonly (Range | 'missing' | { readonly among: readonly Datum[] })[];
  makers: readonly TextMaker[];
  /** The plainest texts of the kind, to shrink to. */
  plain: readonly string[];
  start: string;
  inside: string;
  end: string;
  shortest: number;
  longest: number;
}

export function anyValue(): Choices {
  return {
    missing: 'may',
    low: undefined,
    high: undefined,
    listed: undefined,
    next: undefined,
    aims: [],
    makers: [],
    plain: ['a', 'b', 'c', 'd'],
    start: '',
    inside: '',
    end: '',
    shortest: 0,
    longest: Infinity,
  };
}

export function narrowTo(choices: Range, { low, high }: Range): void {
  if (low !== undefined && (choices.low === undefined || low > choices.low)) choices.low = low;
  if (high !== undefined && (choices.high === undefined || high < choices.high))
    choices.high = high;
}

/** Of two lists it keeps the shorter, which is cheaper than their overlap and nearly as good. */
export function listOnly(choices: Choices, values: readonly Datum[]): void {
  if (!choices.listed || values.length < choices.listed.length) choices.listed = values;
}

export const oneIn = (random: Random, odds: number): boolean => random.nextInt(1, odds) === 1;

export function pick<Item>(random: Random, items: readonly Item[]): Item | undefined {
  return items.length === 0 ? undefined : items[random.nextInt(0, items.length - 1)];
}
