import { statSync } from 'node:fs';
import { digestOf } from '../basics/digest.js';
import { requireFile } from '../basics/file-errors.js';
import type { Engine } from '../table/engine.js';
import type { Relation } from '../table/relation.js';
import { readCsv } from './csv/read-csv.js';
import { formatOf } from './formats.js';
import { readParquet } from './parquet.js';
import type { ReadOptions } from './read-options.js';

/** A file of no known format is taken for delimited text. */
export async function readFile(
  engine: Engine,
  path: string,
  options: ReadOptions,
): Promise<Relation> {
  requireFile(path);
  switch (formatOf(path)) {
    case 'parquet':
      return readParquet(engine, path, options);
    case 'json':
    case 'jsonl':
      return (await import('./json/read-json.js')).readJson(engine, path, options);
    default:
      return readCsv(engine, path, options);
  }
}

/** Changes when the file or the way of reading it does. */
export function identityOfFile(path: string, options: ReadOptions): string {
  requireFile(path);
  const { size, mtimeNs, ctimeNs, ino } = statSync(path, { bigint: true });
  return digestOf([path, [size, mtimeNs, ctimeNs, ino].map(String), options]);
}
