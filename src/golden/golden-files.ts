import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { UserError } from '../basics/user-error.js';
import { quoted } from '../basics/wording.js';

/** The paths of a golden, or of the change to it that awaits review. */
export interface GoldenFiles {
  readonly description: string;
  readonly csv: string;
  readonly parquet: string;
  /** A folder in which the next version is put together. */
  readonly draft: string;
}

export interface Golden {
  readonly name: string;
  readonly accepted: GoldenFiles;
  readonly pending: GoldenFiles;
}

export function filesAt(stem: string): GoldenFiles {
  return {
    description: `${stem}.json`,
    csv: `${stem}.csv`,
    parquet: `${stem}.parquet`,
    draft: join(dirname(stem), `.${basename(stem)}.draft`),
  };
}

const NAME_PART = /^[\p{L}\p{N}_][\p{L}\p{N}\p{M}_ .,+=@()-]*$/u;
const GOLDEN_FILE = /^(.*?)(?:\.new)?\.(?:json|csv|parquet)$/;

const isName = (name: string): boolean =>
  name.split('/').every((part) => NAME_PART.test(part) && !/[. ]$/.test(part)) &&
  !/\.new$/i.test(name);

export function goldenNamed(folder: string, name: string): Golden {
  if (!isName(name)) {
    throw new UserError(
      `${quoted(name)} cannot name a golden. Use letters, digits, spaces, - and _, with / for a folder inside the golden folder.`,
    );
  }
  const stem = join(folder, name);
  return { name, accepted: filesAt(stem), pending: filesAt(`${stem}.new`) };
}

/** Every name that has a file, accepted or pending. */
export function goldensIn(folder: string): Golden[] {
  const paths = existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: 'utf8' }) : [];
  const names = paths.flatMap((path) => GOLDEN_FILE.exec(path.replaceAll(sep, '/'))?.[1] ?? []);
  return [...new Set(names)]
    .filter(isName)
    .sort()
    .map((name) => goldenNamed(folder, name));
}

/** On macOS and Windows, two names that differ only by case would be one file. */
export function requireOwnFiles({ name, accepted }: Golden): void {
  const [folder, stem] = [dirname(accepted.csv), basename(name).normalize()];
  const twin = (existsSync(folder) ? readdirSync(folder) : [])
    .map((file) => GOLDEN_FILE.exec(file.normalize())?.[1])
    .find((other) => other !== stem && other?.toLowerCase() === stem.toLowerCase());
  if (twin === undefined) return;
  throw new UserError(
    `The golden ${quoted(stem)} differs only by case from ${quoted(twin)}, and some systems would take them for one. Rename one of them.`,
  );
}

export function hasFiles({ description, csv, parquet }: GoldenFiles): boolean {
  return [description, csv, parquet].some((path) => existsSync(path));
}
