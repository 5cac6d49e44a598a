import { decode } from '../decode.js';
import type { CsvRecord, CsvTokenizer } from './tokenizer.js';

export async function* recordsOf(
  path: string,
  tokenizer: CsvTokenizer,
): AsyncGenerator<CsvRecord[]> {
  for await (const piece of decode(path)) yield tokenizer.push(piece);
  yield tokenizer.push('', true);
}

/** An empty line, or one of spaces or bare separators. */
export function isBlank({ cells, quotedCells }: CsvRecord): boolean {
  return quotedCells === 0 && cells.every((cell) => cell === null || /^ *$/.test(cell));
}
