import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { codeOf, UserError } from '../../basics/user-error.js';
import { bytesAt, type SourceFile, spool } from './source-file.js';

/** A file whose first bytes say that it is compressed gives way to an unpacked copy. */
export async function unpacked(file: SourceFile): Promise<SourceFile> {
  const start = (await bytesAt(file.path, 0, 4)).toString('hex');
  const isZstd = /^(?:28b52ffd|5.2a4d18)/.test(start);
  if (!isZstd && !start.startsWith('1f8b')) return file;
  try {
    return { ...file, path: await spool(isZstd ? fromZstd(file.path) : fromGzip(file.path)) };
  } catch (error) {
    if (codeOf(error) === 'ENOSPC') {
      throw new UserError(
        `There is no room to unpack ${file.name}. Free some space, or set TMPDIR to a larger disk.`,
      );
    }
    throw new UserError(
      `${file.name} is cut off or damaged, and cannot be unpacked. Copy it again.`,
    );
  }
}

function fromGzip(path: string): AsyncIterable<Uint8Array> {
  // A failure reaches the reader through the last stream.
  return pipeline(createReadStream(path), createGunzip({ chunkSize: 2 ** 18 }), () => undefined);
}

async function* fromZstd(path: string): AsyncGenerator<Uint8Array> {
  const { Decompress } = await import('fzstd');
  const ready: Uint8Array[] = [];
  const stream = new Decompress((bytes) => ready.push(bytes));
  // Small pieces keep memory flat where the data packs very tightly.
  for await (const bytes of createReadStream(path, { highWaterMark: 2 ** 14 })) {
    stream.push(bytes as Buffer);
    yield* ready.splice(0);
  }
  stream.push(new Uint8Array(), true);
  yield* ready;
}
