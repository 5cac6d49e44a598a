import { inspect } from 'node:util';

/**
 * Something that the user can put right. Its message says what is wrong, where, and what to do
 * next, and is shown without a stack trace.
 */
export class UserError extends Error {
  override name = 'UserError';

  /** A test runner may load this package twice, so it and its subclasses are known by name. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    for (
      let level = value instanceof Error ? (value as object | null) : null;
      level;
      level = Object.getPrototypeOf(level) as object | null
    ) {
      if (level.constructor.name === this.name) return true;
    }
    return false;
  }
}

export function messageOf(error: unknown): string {
  if (typeof error !== 'object' || error === null) return String(error);
  return 'message' in error ? String(error.message) : inspect(error);
}

/** The `code` of a system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  const code = error instanceof Error && 'code' in error ? error.code : undefined;
  return typeof code === 'string' ? code : undefined;
}
