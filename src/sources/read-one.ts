import { UserError } from '../basics/user-error.js';
import type { Engine } from '../table/engine.js';
import type { Relation } from '../table/relation.js';
import { bytesAt, type SourceFile } from './bytes/source-file.js';
import { unpacked } from './bytes/unpack.js';
import { readCsv } from './csv/read-csv.js';
import { formatToRead } from './formats.js';
import { readParquetFile } from './parquet.js';
import type { PartOptions } from './read-options.js';

export type Kind = 'delimited' | 'json' | 'parquet' | 'workbook';

const FOREIGN: readonly (readonly [RegExp, string])[] = [
  [
    /^BZh\d1AY|^\xfd7zXZ|^7z\xbc\xaf|^Rar!/,
    'is packed in a way other than gzip and zstd. Unpack it first',
  ],
  [/^%PDF-/, 'is a PDF. Export its table as CSV'],
  [
    /^(?:\xef\xbb\xbf)?\s*<(?:!doctype html|html|\?xml|table)/i,
    'is a web page or XML, not a table. Download it again, or save it as CSV or XLSX',
  ],
  [/^version https:\/\/git-lfs/, 'is only a Git LFS pointer. Fetch its data with: git lfs pull'],
];

/** The first bytes outrank the name, since files are often saved under the wrong one. */
async function kindOf({ path, name }: SourceFile): Promise<Kind> {
  const start = (await bytesAt(path, 0, 256)).toString('latin1');
  if (start === '') throw new UserError(`${name} is empty. Check the export that made it.`);
  const named = formatToRead(name);
  if (start.startsWith('PK\x03\x04') || start.startsWith('\xd0\xcf\x11\xe0')) return 'workbook';
  const foreign = FOREIGN.find(([pattern]) => pattern.test(start));
  if (foreign) throw new UserError(`${name} ${foreign[1]}.`);
  if (named === 'parquet' || start.startsWith('PAR1\x15')) return 'parquet';
  if (named === 'json' || named === 'jsonl') return 'json';
  const text = start.replace(/\0|^[\xbb-\xff]+/g, '');
  return named === undefined && /^\s*(?:\{\s*["}]|\[\s*[[{"\]])/.test(text) ? 'json' : 'delimited';
}

/** Reads one file, of any format. One of no known format is taken for delimited text. */
export async function readOne(
  engine: Engine,
  packed: SourceFile,
  options: PartOptions,
): Promise<{ kind: Kind; relation: Relation }> {
  const file = await unpacked(packed);
  const kind = await kindOf(file);
  const read = {
    delimited: () => Promise.resolve(readCsv),
    parquet: () => Promise.resolve(readParquetFile),
    json: async () => (await import('./json/read-json.js')).readJson,
    workbook: async () => (await import('./workbook/read-workbook.js')).readWorkbook,
  }[kind];
  return { kind, relation: await (await read())(engine, file, options) };
}
