import iconv from 'iconv-lite';
import { createReadStream } from 'node:fs';
import { codeOf, UserError } from '../../basics/user-error.js';
import { quoted } from '../../basics/wording.js';
import { bytePieces } from './decode.js';
import { BEYOND_ASCII, detectEncoding } from './detect-encoding.js';
import { type SourceFile, spool } from './source-file.js';

const REMEDY = 'Name the right encoding with --encoding, or save it as UTF-8.';

/** A UTF-8 copy. A byte that the encoding does not have is an error, never a replacement mark. */
export async function recode(file: SourceFile, encoding: string): Promise<SourceFile> {
  if (!iconv.encodingExists(encoding) || /^(?:hex|base64|binary)$/i.test(encoding)) {
    throw new UserError(
      `There is no encoding ${quoted(encoding)}. Give --encoding a name such as utf-8, cp1252, cp1251, gbk or shift_jis.`,
    );
  }
  const pieces = /^utf-16[lb]e$/.test(encoding) ? fromUtf16 : fromCodePage;
  return { ...file, path: await spool(pieces(file, encoding)) };
}

/** The same for a file that is not UTF-8, although it has no other mark or is `stated` to be. */
export async function recodeDetected(file: SourceFile, stated?: string): Promise<SourceFile> {
  const { encoding, line } = await detectEncoding(file.path);
  if (encoding === 'binary') {
    throw new UserError(
      `${file.name} is not text, nor a workbook or a Parquet file. Export its table as CSV.`,
    );
  }
  if (stated !== undefined)
    throw new UserError(`${file.name}, line ${line}, is not ${stated}. ${REMEDY}`);
  if (encoding === 'mixed') {
    const note = `The file is UTF-8 but for some bytes, first on line ${line}, which were read as cp1252. --encoding names one encoding for all of it.`;
    return { ...file, path: await spool(fromWestern(file, true)), notes: [note] };
  }
  const notes = [
    `The file is not UTF-8, so it was read as ${encoding}. If line ${line} looks wrong, name its encoding with --encoding.`,
  ];
  if (encoding !== 'cp1252') return { ...(await recode(file, encoding)), notes };
  return { ...file, path: await spool(fromWestern(file, false)), notes };
}

/** Windows itself reads the five bytes that cp1252 lacks as the controls of the same number. */
const CP1252 = Array.from({ length: 256 }, (_, byte) =>
  iconv.decode(Buffer.of(byte), 'cp1252').replace('\ufffd', String.fromCharCode(byte)),
);

async function* fromWestern({ path }: SourceFile, keepsUtf8: boolean): AsyncGenerator<string> {
  const western = (byte: string): string => CP1252[byte.charCodeAt(0)] ?? byte;
  for await (const bytes of bytePieces(path)) {
    const text = bytes.toString('latin1');
    yield keepsUtf8
      ? text.replace(BEYOND_ASCII, (found, character?: string) =>
          character ? Buffer.from(character, 'latin1').toString() : western(found),
        )
      : text.replace(/[\x80-\x9f]/g, western);
  }
}

async function* fromUtf16({ path, name }: SourceFile, encoding: string): AsyncGenerator<string> {
  const decoder = new TextDecoder(encoding, { fatal: true });
  try {
    for await (const bytes of createReadStream(path))
      yield decoder.decode(bytes as Buffer, { stream: true });
    yield decoder.decode();
  } catch (error) {
    if (codeOf(error) !== 'ERR_ENCODING_INVALID_ENCODED_DATA') throw error;
    throw new UserError(
      `${name} begins as UTF-16, but is cut off or goes on in another encoding. Export it again.`,
    );
  }
}

async function* fromCodePage({ path, name }: SourceFile, encoding: string): AsyncGenerator<string> {
  const decoder = iconv.getDecoder(encoding);
  let line = 1;
  const checked = (text = ''): string => {
    const bad = text.indexOf('\ufffd');
    line += (bad < 0 ? text : text.slice(0, bad)).match(/\n/g)?.length ?? 0;
    if (bad >= 0) throw new UserError(`${name}, line ${line}, is not ${encoding}. ${REMEDY}`);
    return text;
  };
  for await (const bytes of createReadStream(path)) yield checked(decoder.write(bytes as Buffer));
  yield checked(decoder.end());
}
