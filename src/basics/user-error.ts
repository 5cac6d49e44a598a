import { inspect } from 'node:util';

/**
 * Something that the user can put right. Its message says what is wrong, where, and what to do
 * next, and is shown without a stack trace.
 */
export class UserError extends Error {
  override name = 'UserError';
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
