import { evidentEncoding } from '../../basics/byte-order.js';
import { UserError } from '../../basics/user-error.js';
import type { ReadOptions } from '../read-options.js';
import { NotUtf8 } from './decode.js';
import { bytesAt, type SourceFile } from './source-file.js';

/**
 * Has `read` read a text file as UTF-8. A file in another encoding is recoded first, or as soon as
 * `read` meets a byte that gives it away.
 */
export async function asUtf8<Result>(
  file: SourceFile,
  options: ReadOptions,
  read: (text: SourceFile) => Promise<Result>,
): Promise<Result> {
  const encoding = evidentEncoding(await bytesAt(file.path, 0, 1024)) ?? options.encoding;
  if (encoding !== undefined && !/^utf-?8(?:-sig)?$/i.test(encoding))
    return read(await (await import('./recode.js')).recode(file, encoding));
  try {
    return await read(file);
  } catch (error) {
    if (!(error instanceof NotUtf8)) throw error;
    const recoded = await recodeLegacy(file, options);
    return read(recoded).catch((fault: unknown) => {
      // A wrong guess at the encoding can turn half of a character into a quote or a backslash.
      if (!(fault instanceof UserError)) throw fault;
      throw new UserError([fault.message, ...(recoded.notes ?? [])].join(' '));
    });
  }
}

/** A UTF-8 copy of a file that turned out to be no such thing. */
export async function recodeLegacy(file: SourceFile, options: ReadOptions): Promise<SourceFile> {
  return (await import('./recode.js')).recodeDetected(file, options.encoding);
}
