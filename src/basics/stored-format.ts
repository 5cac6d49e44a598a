import type { z } from 'zod';
import { shownPath } from './file-errors.js';
import { readText } from './read-text.js';
import { UserError } from './user-error.js';

/** Reads a JSON file that rowproof wrote. `remedy` says what to do if it is damaged. */
export function readStored<Stored>(
  path: string,
  schema: z.ZodType<Stored>,
  newest: number,
  remedy: string,
): Stored {
  const text = readText(path);
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch {
    throw new UserError(`${shownPath(path)} is damaged: it is not valid JSON. ${remedy}`);
  }
  const version =
    typeof data === 'object' && data !== null && 'formatVersion' in data
      ? data.formatVersion
      : undefined;
  if (typeof version === 'number' && version > newest) {
    throw new UserError(
      `${shownPath(path)} has format version ${version}, and this rowproof reads up to ${newest}. Upgrade rowproof.`,
    );
  }
  const parsed = schema.safeParse(data);
  if (parsed.success) return parsed.data;
  throw new UserError(
    `${shownPath(path)} is damaged at "${parsed.error.issues[0]?.path.join('.') ?? ''}". ${remedy}`,
  );
}
