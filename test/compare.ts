import { diff } from '../src/diff/diff.js';
import { lines } from './folder.js';
import { projectWith } from './in-process.js';

/** Each side is the lines of a CSV file: a list, or one text with spaces between them. */
export async function diffOf(before, after, options = {}) {
  const text = (side) => lines(...(Array.isArray(side) ? side : side.split(' ')));
  const project = projectWith({ 'a.csv': text(before), 'b.csv': text(after) });
  const side = async (name) => (await project.open(name)).settled();
  return diff({ before: await side('a.csv'), after: await side('b.csv') }, options);
}

export const compare = async (before, after, options = {}) =>
  (await diffOf(before, after, options)).result;
