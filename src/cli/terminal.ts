import picocolors from 'picocolors';
import type { Status } from '../basics/status.js';
import { harmless } from '../report/result-text.js';

const wantsColor = process.stdout.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';

export const colors = picocolors.createColors(wantsColor);

/** Bound now, because what users' code prints is later sent to standard error. */
const writeResult = process.stdout.write.bind(process.stdout);

/** Results go to standard output. */
export function print(text: string | readonly string[]): void {
  writeResult(typeof text === 'string' ? text : text.map((line) => `${line}\n`).join(''));
}

/** Keeps what users' steps and plug-ins print out of the results. */
export function reserveOutput(): void {
  process.stdout.write = process.stderr.write.bind(process.stderr);
}

export function flushed(): Promise<unknown> {
  return Promise.all(
    [writeResult, process.stderr.write.bind(process.stderr)].map(
      (write) => new Promise((done) => write('', done)),
    ),
  );
}

/** Notes and errors go to standard error. */
export function tell(label: 'note' | 'error', text: string): void {
  process.stderr.write(`${label}: ${harmless(text)}\n`);
}

export const EXIT_CODES: Readonly<Record<Status, number>> = {
  passed: 0,
  warned: 0,
  failed: 1,
  error: 2,
  skipped: 2,
};
