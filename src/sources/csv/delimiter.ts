import { decode } from '../decode.js';

const CANDIDATES = [',', ';', '\t', '|'];

/** The header decides: the candidate that it has most of, outside quotes. */
export async function findDelimiter(path: string): Promise<string> {
  let start = '';
  for await (start of decode(path)) break;
  const header = /\S.*/.exec(start.replace(/"[^"]*"/g, 'x'))?.[0] ?? '';
  const count = (delimiter: string): number => header.split(delimiter).length;
  const fallback = /\.tsv$/i.test(path) ? '\t' : ',';
  return CANDIDATES.reduce((best, next) => (count(next) > count(best) ? next : best), fallback);
}
