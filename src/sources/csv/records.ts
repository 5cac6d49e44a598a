import { decode } from '../bytes/decode.js';
import type { CsvRecord, CsvTokenizer } from './tokenizer.js';

export async function* recordsOf(
  path: string,
  tokenizer: CsvTokenizer,
): AsyncGenerator<CsvRecord[]> {
  for await (const piece of decode(path)) yield tokenizer.push(piece);
  yield tokenizer.push('', true);
}
