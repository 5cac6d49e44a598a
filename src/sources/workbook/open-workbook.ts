import { read, type WorkBook } from '@e965/xlsx';
import { Unzip, UnzipInflate } from 'fflate';
import { readFileSync, statSync } from 'node:fs';
import { messageOf, UserError } from '../../basics/user-error.js';
import type { SourceFile } from '../bytes/source-file.js';
import { beyondLimit, limitOf } from '../limits.js';
import type { ReadOptions } from '../read-options.js';

const PIECE = 2 ** 14;

export function openWorkbook({ path, name }: SourceFile, options: ReadOptions): WorkBook {
  const requireSize = (size: number): void => {
    if (size > limitOf(options, 'max-unpacked-size'))
      throw beyondLimit(name, options, 'max-unpacked-size');
  };
  requireSize(statSync(path).size);
  const bytes = readFileSync(path);
  try {
    if (bytes.toString('latin1', 0, 2) === 'PK') measure(bytes, requireSize);
    // Without WTF, the library leaves out a sheet that it cannot parse and says nothing.
    return read(bytes, {
      dense: true,
      cellNF: true,
      cellText: false,
      cellHTML: false,
      sheetStubs: true,
      WTF: true,
    });
  } catch (error) {
    if (error instanceof UserError) throw error;
    throw new UserError(
      /password|encrypt/i.test(messageOf(error))
        ? `${name} is protected by a password. Save a copy without one.`
        : `${name} is no workbook, or is cut off or damaged. Save it again as XLSX, or unpack it if it is a ZIP archive.`,
    );
  }
}

/** Unpacks a piece at a time and keeps nothing, since the sizes that an archive states may be false. */
function measure(bytes: Buffer, onSize: (size: number) => void): void {
  let size = 0;
  const archive = new Unzip((entry) => {
    entry.ondata = (error, data) => {
      if (error) throw error;
      size += data.length;
    };
    onSize(entry.originalSize ?? 0);
    entry.start();
  });
  archive.register(UnzipInflate);
  for (let start = 0; start < bytes.length; start += PIECE) {
    archive.push(bytes.subarray(start, start + PIECE), start + PIECE >= bytes.length);
    onSize(size);
  }
}
