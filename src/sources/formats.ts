import { extname } from 'node:path';

export type Format = 'csv' | 'tsv' | 'json' | 'jsonl' | 'parquet';

const BY_EXTENSION: Readonly<Record<string, Format>> = {
  '.csv': 'csv',
  '.tsv': 'tsv',
  '.json': 'json',
  '.jsonl': 'jsonl',
  '.ndjson': 'jsonl',
  '.parquet': 'parquet',
};

export const EXTENSIONS = Object.keys(BY_EXTENSION);

export function formatOf(path: string): Format | undefined {
  return BY_EXTENSION[extname(path).toLowerCase()];
}
