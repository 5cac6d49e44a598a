import { createWriteStream } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { fileError } from '../../basics/file-errors.js';
import { newScratchFolder } from '../../basics/scratch.js';

/** Bytes on disk: the user's own file, or an unpacked or recoded copy of it. */
export interface SourceFile {
  readonly path: string;
  /** What messages call it. */
  readonly name: string;
  /** What was interpreted to get these bytes. */
  readonly notes?: readonly string[];
}

/** Up to `length` bytes from `position` on. */
export async function bytesAt(path: string, position: number, length: number): Promise<Buffer> {
  try {
    const handle = await open(path);
    try {
      const { buffer, bytesRead } = await handle.read(Buffer.alloc(length), 0, length, position);
      return buffer.subarray(0, bytesRead);
    } finally {
      await handle.close();
    }
  } catch (error) {
    throw fileError(error, 'read', path);
  }
}

/** Streams content into a scratch file, which the engine can scan more than once. */
export async function spool(content: AsyncIterable<Uint8Array | string>): Promise<string> {
  const path = join(newScratchFolder(), 'copy');
  await pipeline(content, createWriteStream(path));
  return path;
}
