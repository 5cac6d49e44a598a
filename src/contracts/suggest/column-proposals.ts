import { freshness } from '../../expectations/catalogue/freshness.js';
import { columnMeasure } from '../../expectations/catalogue/measures.js';
import { neverMissing } from '../../expectations/catalogue/missing.js';
import { monotonic } from '../../expectations/catalogue/order.js';
import { length, matches } from '../../expectations/catalogue/text.js';
import { type HeldKind, holds, holdsDatesLike } from '../../expectations/catalogue/types.js';
import { compares, inSet } from '../../expectations/catalogue/values.js';
import type { Expectation } from '../../expectations/definition.js';
import { type ColumnType, familyOf } from '../../table/column.js';
import type { Comparison, Value } from '../../table/comparison.js';
import { Decimal, roundUp } from '../../table/decimal.js';
import { numberValue, propose } from '../proposal.js';
import { isCategory, isNamedAsId, isUnique, type Profile } from './profile.js';
import { roundOutward } from './round.js';
import { patternOf } from './text-pattern.js';

/** Ways to say one thing, the best first. The first that the table meets is taken. */
export type Options = readonly Expectation[];

/** Fewer values than this say little about those to come. */
const ENOUGH = 20;
/** A value that was seen this often will be seen again. */
const OFTEN = 6;
/** In characters. Longer values are remarks, not categories. */
const LONGEST_LIST = 200;
const DAY = 86_400_000;
const DATE_FORMATS = ['%m/%d/%Y', '%d/%m/%Y', '%m/%d/%y', '%d/%m/%y', '%d.%m.%Y'];
const HELD: Partial<Record<ColumnType, HeldKind>> = {
  integer: 'integers',
  decimal: 'numbers',
  float: 'numbers',
  boolean: 'booleans',
  date: 'dates',
  timestamp: 'timestamps',
};

export const measureOf = (
  { column }: Profile,
  name: Parameters<typeof columnMeasure.plan>[0]['name'],
  wanted: Comparison,
): Expectation => propose(columnMeasure, { name, column: column.name, wanted });

export const atLeast = (number: number | string): Comparison => ({
  is: 'at least',
  value: numberValue(number),
});
export const atMost = (number: number | string): Comparison => ({
  is: 'at most',
  value: numberValue(number),
});

export function presence(profile: Profile): Options[] {
  const { column, rows, present } = profile;
  if (present === 0) return [];
  if (present === rows) {
    // Measurements fail now and then, and a few hundred rows without a gap do not rule out 3 in as many.
    const isMeasured =
      familyOf(column) === 'number' && !isCategory(profile) && !isNamedAsId(profile);
    const share =
      isMeasured && rows >= 50 && rows < 1000 ? String(Math.floor(100 - 300 / rows)) : undefined;
    return [[{ ...propose(neverMissing, { column: column.name }), share }]];
  }
  const share = 1 - present / rows;
  // Four standard errors of the difference between two such tables.
  const most =
    Math.ceil(20 * (share + 4 * Math.sqrt((2 * share * (1 - share)) / rows) + 0.02)) / 20;
  return most < 1 ? [[measureOf(profile, 'missing share', atMost(most))]] : [];
}

export function kind({ column }: Profile): Options[] {
  const held = HELD[column.type];
  return held ? [[propose(holds, { column: column.name, kind: held })]] : [];
}

/** A column that has collapsed to one value breaks no rule about single rows. */
export function variety(profile: Profile): Options[] {
  const { distinct, present, common } = profile;
  const lasting = common.filter(({ count }) => count >= OFTEN).length;
  const likely = isCategory(profile) ? lasting : Math.max(lasting / 2, distinct / 4);
  const least = Math.max(Math.min(Math.floor(likely), 10), 2);
  const isVaried = present - (common[0]?.count ?? 0) >= OFTEN;
  return isVaried ? [[measureOf(profile, 'distinct count', atLeast(least))]] : [];
}

export function listOf({ column, common }: Profile): Expectation {
  const values = common
    .map(({ value }) => value)
    .sort((a, b) =>
      a.kind === 'number' ? Number(a.text) - Number(b.text) : a.text < b.text ? -1 : 1,
    );
  return propose(inSet, { column: column.name, how: 'one', values });
}

function categories(profile: Profile): Options[] {
  const { common, present, distinct } = profile;
  // Where some values are rare, others have probably not been seen yet.
  const rare = common.filter(({ count }) => count <= 2).length;
  const isFlag = common.every(
    ({ value }) => value.kind === 'number' && ['0', '1'].includes(value.text),
  );
  if (isFlag) {
    const values = [numberValue(0), numberValue(1)];
    return [[propose(inSet, { column: profile.column.name, how: 'one', values })]];
  }
  if (distinct === 1 && present < ENOUGH) return [];
  if (common.map(({ value }) => value.text).join().length > LONGEST_LIST) return [];
  if (rare === 0) return [[listOf(profile)]];
  const share = Math.floor(100 - (100 * (3 * rare + 3)) / present);
  return share >= 80 ? [[{ ...listOf(profile), share: String(Math.min(share, 99)) }]] : [];
}

function numbers(profile: Profile, isKey: boolean): Options[] {
  const { column, present, mean = 0, deviation = 0 } = profile;
  if (profile.low === undefined || profile.high === undefined) return kind(profile);
  const [low, high] = [new Decimal(profile.low), new Decimal(profile.high)];
  const typed = column.type === 'integer' ? kind(profile) : [];
  const bounded = (wanted: Comparison): Options[] => [
    ...typed,
    [propose(compares, { column: column.name, wanted }), ...kind(profile).flat()],
  ];
  if (isKey || present < ENOUGH || low.eq(high))
    return low.gte(0) ? bounded(atLeast(0)) : kind(profile);
  const span = high.minus(low);
  // The next extreme lies further out where there are few values, or where the tail is long.
  const room = (end: Decimal): Decimal =>
    span.times(Math.abs(end.toNumber() - mean) > 4 * deviation ? 1 : present < 200 ? 0.5 : 0.25);
  const [from, to] = roundOutward(
    low.minus(room(low)),
    high.plus(room(high)),
    column.type === 'integer',
  );
  return bounded({
    is: 'between',
    low: numberValue(low.gte(0) && from.startsWith('-') ? 0 : from),
    high: numberValue(high.lte(0) && !to.startsWith('-') ? 0 : to),
  });
}

export const dateValue = (ms: number): Value => ({
  kind: 'moment',
  text: new Date(ms).toISOString().slice(0, 10),
});
export const msOf = (text = ''): number => Date.parse(text.slice(0, 10));

function times(profile: Profile, now: Date): Options[] {
  const {
    column: { name: column },
    present,
    distinct,
  } = profile;
  const [low, middle, high] = [msOf(profile.low), msOf(profile.middle), msOf(profile.high)];
  const earliest = low - Math.max(high - low, 30 * DAY) / 2;
  if (present < ENOUGH || Number.isNaN(earliest + middle)) return kind(profile);
  const days = Math.ceil((now.getTime() - high) / DAY);
  const recent =
    days >= 0 && days <= 7
      ? propose(freshness, { column, age: { amount: String(2 * days + 1), unit: 'day' } })
      : measureOf(profile, 'maximum', { is: 'at least', value: dateValue(middle) });
  return [
    kind(profile).flat(),
    [propose(compares, { column, wanted: { is: 'at least', value: dateValue(earliest) } })],
    [recent],
    distinct >= ENOUGH ? [propose(monotonic, { column, direction: 'never decreases' })] : [],
  ];
}

function texts({ column: { name: column }, common, distinct, longest = 0 }: Profile): Options[] {
  const pattern = distinct >= ENOUGH ? patternOf(common.map(({ value }) => value.text)) : undefined;
  const example = common[0]?.value.text ?? '';
  const forms = [
    ...(['emails', 'URLs', 'UUIDs'] as const)
      .filter((_, index) => example.includes(['@', '://', '-'][index] ?? ''))
      .map((held) => propose(holds, { column, kind: held })),
    ...(/^\d+[./]\d/.test(example) && distinct >= ENOUGH ? DATE_FORMATS : []).map((format) =>
      propose(holdsDatesLike, { column, format }),
    ),
    ...(pattern === undefined ? [] : [propose(matches, { column, how: 'matches', pattern })]),
  ];
  const most = roundUp(new Decimal(2 * longest + 10), longest > 50 ? -2 : -1).toFixed();
  return [
    [
      ...forms,
      propose(matches, { column, how: 'does not match', pattern: '^\\s|\\s$' }),
      propose(length, { column, wanted: atMost(most) }),
    ],
  ];
}

/** What can be said of a column's values, with room for the next delivery to differ. */
export function values(profile: Profile, isKey: boolean, now: Date): Options[] {
  const family = familyOf(profile.column);
  const listed = isCategory(profile) ? categories(profile) : [];
  if (profile.present === 0) return [];
  if (family === 'text') return [[...listed.flat(), ...texts(profile).flat()]];
  if (listed.length > 0) return listed;
  if (family === 'number') return numbers(profile, isKey && isUnique(profile));
  return family === 'moment' ? times(profile, now) : kind(profile);
}
