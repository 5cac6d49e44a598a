import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { UserError } from '../basics/user-error.js';
import { quoted } from '../basics/wording.js';
import { COLUMN_TYPES } from '../table/column.js';

export const GOLDEN_VERSION = 1;

/** `NAME.json`. */
export const descriptionSchema = z.object({
  formatVersion: z.literal(GOLDEN_VERSION),
  /** The feature or test file that names it, from the project's root. */
  owner: z.string().nullable(),
  data: z.enum(['csv', 'parquet']),
  key: z.array(z.string()),
  columns: z.array(
    z.object({
      name: z.string(),
      type: z.enum(COLUMN_TYPES),
      untyped: z.boolean().optional(),
      /** Its line ends and backslashes are written as `\n`, `\r` and `\\`, out of git's reach. */
      escaped: z.boolean().optional(),
    }),
  ),
});

export type Description = z.infer<typeof descriptionSchema>;

/** The paths of a golden, or of the change to it that awaits review. */
export interface GoldenFiles {
  readonly description: string;
  readonly csv: string;
  readonly parquet: string;
}

const NAME_PART = /^[\p{L}\p{N}_][\p{L}\p{N}\p{M}_ .,+=@()-]*$/u;

export function goldenFiles(folder: string, name: string, state: 'accepted' | 'pending'): GoldenFiles {
  if (!name.split('/').every((part) => NAME_PART.test(part) && !/[. ]$/.test(part)) || /\.new$/i.test(name)) {
    throw new UserError(`${quoted(name)} cannot name a golden. Use letters, digits, spaces, - and _, with / for a folder inside the golden folder.`);
  }
  const stem = join(folder, state === 'pending' ? `${name}.new` : name);
  return { description: `${stem}.json`, csv: `${stem}.csv`, parquet: `${stem}.parquet` };
}

export function goldenExists({ description, csv, parquet }: GoldenFiles): boolean {
  return [description, csv, parquet].some((path) => existsSync(path));
}

export async function removeGolden({ description, csv, parquet }: GoldenFiles): Promise<void> {
  await Promise.all([description, csv, parquet].map((path) => rm(path, { force: true })));
}
