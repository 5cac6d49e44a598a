import { UserError } from '../basics/user-error.js';

export const BYTES_PER_MB = 1024 ** 2;

export function requireCount(what: string, count: number, least = 0): void {
  if (Number.isSafeInteger(count) && count >= least) return;
  throw new UserError(`${what} must be a whole number, ${least} or more, and is ${count}.`);
}

export function requireAmount(what: string, amount: number): void {
  if (!(amount >= 0)) throw new UserError(`${what} must be a number, 0 or more, and is ${amount}.`);
}
