import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { evidentEncoding } from './byte-order.js';
import { fileError, requireFile, shownPath } from './file-errors.js';
import { plainFeature, plainYaml } from './typography.js';
import { UserError } from './user-error.js';

const REMEDY = 'Save it as plain text, in UTF-8.';

/** A small file that a person wrote: a feature, a config, a query. Its lines keep their numbers. */
export function readText(path: string): string {
  requireFile(path);
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    throw fileError(error, 'read', path);
  }
  const text = decoded(bytes, shownPath(path));
  const withLineFeeds = (): string => text.replace(/\r(?!\n)/g, '\n');
  if (/\.feature$/i.test(path)) return plainFeature(withLineFeeds());
  return /\.ya?ml$/i.test(path) ? plainYaml(withLineFeeds()) : text;
}

function decoded(bytes: Buffer, name: string): string {
  const raw = bytes.toString('latin1');
  if (['{\\rtf', 'PK\x03\x04', '\xd0\xcf\x11\xe0'].some((start) => raw.startsWith(start)))
    throw new UserError(`${name} is a word processor's document. ${REMEDY}`);
  const encoding = evidentEncoding(bytes) ?? 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    if (encoding !== 'utf-8')
      throw new UserError(`${name} cannot be read as ${encoding}. ${REMEDY}`);
    const line = raw.split(/\r\n?|\n/).findIndex((each) => !isUtf8(Buffer.from(each, 'latin1')));
    throw new UserError(
      `${name}:${line + 1}: this line is not UTF-8, but in an encoding such as Windows' "ANSI". ${REMEDY}`,
    );
  }
}
