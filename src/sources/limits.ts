import { UserError } from '../basics/user-error.js';
import { thousands } from '../basics/wording.js';
import type { ReadOptions } from './read-options.js';

const MB = 2 ** 20;

const DEFAULTS = {
  'max-columns': 20_000,
  'max-cell-size': 32 * MB,
  'max-depth': 200,
  'max-unpacked-size': 256 * MB,
} as const;

type Limit = keyof typeof DEFAULTS;

export function limitOf(options: ReadOptions, limit: Limit): number {
  return options[limit] ?? DEFAULTS[limit];
}

const size = (bytes: number): string =>
  bytes >= MB ? `${thousands(Math.round(bytes / MB))}MB` : `${Math.ceil(bytes / 1024)}KB`;

const EXCESSES: Readonly<Record<Limit, (most: number) => string>> = {
  'max-columns': (most) => `has more than ${thousands(most)} columns`,
  'max-cell-size': (most) =>
    `has a cell of more than ${size(most)}, or a quote that is never closed`,
  'max-depth': (most) => `is nested more than ${thousands(most)} deep`,
  'max-unpacked-size': (most) => `unpacks to more than ${size(most)}`,
};

/** `place` begins the sentence: a file, or a file and a line. */
export function beyondLimit(place: string, options: ReadOptions, limit: Limit): UserError {
  const excess = EXCESSES[limit](limitOf(options, limit));
  return new UserError(`${place} ${excess}. If that is as it should be, raise --${limit}.`);
}

export function requireWidth(place: string, width: number, options: ReadOptions): void {
  if (width > limitOf(options, 'max-columns')) throw beyondLimit(place, options, 'max-columns');
}

export function cutShortNote(most: number): string {
  return `Only the first ${most === 1 ? 'row was' : `${thousands(most)} rows were`} read, as --max-records says. There are more.`;
}
