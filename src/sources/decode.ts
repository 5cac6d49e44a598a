import { createReadStream } from 'node:fs';
import { fileError, shownPath } from '../basics/file-errors.js';
import { codeOf, UserError } from '../basics/user-error.js';

/** A file's text, a piece at a time, without its byte-order mark. */
export async function* decode(path: string): AsyncGenerator<string> {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  try {
    for await (const bytes of createReadStream(path))
      yield decoder.decode(bytes as Buffer, { stream: true });
    yield decoder.decode();
  } catch (error) {
    if (codeOf(error) !== 'ERR_ENCODING_INVALID_ENCODED_DATA') throw fileError(error, 'read', path);
    throw new UserError(`${shownPath(path)} is not UTF-8 text. Save it as UTF-8.`);
  }
}
