import { UserError } from '../basics/user-error.js';
import { quoted } from '../basics/wording.js';
import { Decimal } from './decimal.js';
import type { Tolerance } from './dialect.js';
import { instantOf, NANOS_PER_DAY, parseMoment } from './moment.js';

/** A value as a sentence gives it. For `column`, `text` is the column's name. */
export interface Value {
  readonly kind: 'number' | 'text' | 'boolean' | 'moment' | 'missing' | 'column';
  readonly text: string;
  /** A number that was written as a percentage. `text` is its share of 1. */
  readonly percent?: boolean;
}

export type Bound = 'above' | 'below' | 'at least' | 'at most';

export type Comparison =
  | { readonly is: 'equal' | 'not'; readonly value: Value; readonly within?: Tolerance }
  | { readonly is: Bound; readonly value: Value }
  | { readonly is: 'between'; readonly low: Value; readonly high: Value }
  | { readonly is: 'one of' | 'none of'; readonly values: readonly Value[] };

export const MISSING: Value = { kind: 'missing', text: '' };

/** How far a computed float may stray from a value and still be it: 1e-9 of its size. */
export const FLOAT_SLACK: Tolerance = { amount: '0.0000001', percent: true };

export function valuesOf(comparison: Comparison): readonly Value[] {
  if (comparison.is === 'between') return [comparison.low, comparison.high];
  return 'values' in comparison ? comparison.values : [comparison.value];
}

export function requireNoPercent(values: readonly Value[]): void {
  const found = values.find(({ percent }) => percent);
  if (found)
    throw new UserError(
      `Only a share or an accuracy compares with ${spellValue(found)}. Write the number that is meant.`,
    );
}

export function spellValue({ kind, text, percent }: Value): string {
  if (percent) return `${new Decimal(text).times(100).toFixed()}%`;
  if (kind === 'column') return `the column ${quoted(text)}`;
  if (kind === 'missing') return 'missing';
  return kind === 'text' ? quoted(text) : text;
}

export function spellTolerance({ amount, percent }: Tolerance): string {
  return percent ? `${amount}%` : amount;
}

export function spellComparison(comparison: Comparison): string {
  const values = valuesOf(comparison).map(spellValue);
  const words = [
    comparison.is === 'equal' ? '' : comparison.is,
    values.join(comparison.is === 'between' ? ' and ' : ', '),
    'within' in comparison && comparison.within
      ? `within ${spellTolerance(comparison.within)}`
      : '',
  ];
  return words.filter(Boolean).join(' ');
}

/** All that counts as one value, ends included. */
export interface Span {
  readonly low: Decimal;
  readonly high: Decimal;
}

export function numberSpan(text: string, within?: Tolerance): Span {
  const number = new Decimal(text);
  const amount = new Decimal(within?.amount ?? 0);
  const reach = within?.percent ? number.abs().times(amount).times('0.01') : amount;
  return { low: number.minus(reach), high: number.plus(reach) };
}

/** In nanoseconds since 1970. A date stands for its whole day. */
export function momentSpan(text: string, zone: string): Span | undefined {
  const moment = parseMoment(text);
  if (!moment) return undefined;
  const low = instantOf(moment, zone);
  const high = moment.hasClock
    ? low
    : instantOf({ local: moment.local + NANOS_PER_DAY }, zone) - 1n;
  return { low: new Decimal(String(low)), high: new Decimal(String(high)) };
}

/** The operator of each bound, and the end of a value's span that it applies to. */
export const BOUNDS = {
  above: { operator: '>', end: 'high' },
  below: { operator: '<', end: 'low' },
  'at least': { operator: '>=', end: 'low' },
  'at most': { operator: '<=', end: 'high' },
} as const;
