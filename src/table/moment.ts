import { UserError } from '../basics/user-error.js';
import { MOMENT, whole } from './spellings.js';

export const NANOS_PER_MS = 1_000_000n;
export const NANOS_PER_DAY = 86_400_000n * NANOS_PER_MS;

/** A date or timestamp as it was spelled. */
export interface Moment {
  /** Nanoseconds since 1970 that its calendar and clock show. */
  readonly local: bigint;
  readonly hasClock: boolean;
  readonly fractionDigits: number;
  /** Minutes east of UTC, if it names a zone. */
  readonly offset?: number;
}

const SPELLED = whole(MOMENT);

export function parseMoment(text: string): Moment | undefined {
  const [, date, clock, zone] = SPELLED.exec(text) ?? [];
  if (date === undefined) return undefined;
  const [time = '00:00', fraction = ''] = clock?.split('.') ?? [];
  const ms = Date.parse(`${date}T${time}Z`);
  // Date.parse rolls 30 February over into March.
  if (new Date(ms).getUTCDate() !== Number(date.slice(8))) return undefined;
  return {
    local: BigInt(ms) * NANOS_PER_MS + BigInt(fraction.padEnd(9, '0')),
    hasClock: clock !== undefined,
    fractionDigits: fraction.length,
    offset: zone === undefined ? undefined : minutesEast(zone),
  };
}

function minutesEast(zone: string): number {
  const [, sign = '+', hours = 0, minutes = 0] = /([-+])(\d\d):?(\d\d)?/.exec(zone) ?? [];
  return Number(`${sign}${Number(hours) * 60 + Number(minutes)}`);
}

/** Nanoseconds since 1970. A moment that names no zone is in `zone`. */
export function instantOf(
  { local, offset }: Pick<Moment, 'local' | 'offset'>,
  zone: string,
): bigint {
  if (offset !== undefined) return local - BigInt(offset * 60_000) * NANOS_PER_MS;
  // Where the clocks change, take what the engines take: the later of two instants that show the
  // same time, and the offset before the change for a time that never shows.
  const after = offsetAt(local + NANOS_PER_DAY, zone);
  if (offsetAt(local - after, zone) === after) return local - after;
  return local - offsetAt(local - NANOS_PER_DAY, zone);
}

/** A time that a user gave, in `zone` unless it names its own. */
export function parseTime(text: string, zone: string): Date {
  const moment = parseMoment(text);
  if (!moment) throw new UserError(`${text} is no time. Write it as 2025-06-10T15:00Z.`);
  return new Date(Number(instantOf(moment, zone) / NANOS_PER_MS));
}

/** Whole days from 1970 to the date that a calendar in `zone` shows at this instant. */
export function dayOf(instant: bigint, zone: string): bigint {
  return floorDivide(instant + offsetAt(instant, zone), NANOS_PER_DAY);
}

export function floorDivide(dividend: bigint, divisor: bigint): bigint {
  return dividend / divisor - (dividend % divisor < 0n ? 1n : 0n);
}

function offsetAt(instant: bigint, timeZone: string): bigint {
  if (timeZone === 'UTC') return 0n;
  const format = new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
  const shown = format.format(Number(instant / NANOS_PER_MS));
  const [, sign = '+', hours = 0, minutes = 0, seconds = 0] =
    /GMT([-+])(\d+):(\d+)(?::(\d+))?/.exec(shown) ?? [];
  const total = Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
  return BigInt(Number(`${sign}${total}`) * 1000) * NANOS_PER_MS;
}

export function isZone(timeZone: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat('en', { timeZone }));
  } catch {
    return false;
  }
}

/** `2024-01-31T09:30:00`, with a fraction only as long as it needs to be, and no zone. */
export function spellNanos(nanos: bigint): string {
  const seconds = floorDivide(nanos, 1_000_000_000n);
  const fraction = String(nanos - seconds * 1_000_000_000n).padStart(9, '0');
  const time = new Date(Number(seconds) * 1000).toISOString().slice(0, -5);
  return `${time}.${fraction}`.replace(/\.?0*$/, '');
}
