import { distance } from 'fastest-levenshtein';
import { listed, quoted } from './wording.js';

/** The candidate that `word` is most likely a slip for, if any is close. */
export function nearest(word: string, candidates: readonly string[]): string | undefined {
  const typed = word.toLowerCase();
  let best: string | undefined;
  let least = Math.max(2, Math.floor(typed.length / 3)) + 1;
  for (const candidate of candidates) {
    const edits = distance(typed, candidate.toLowerCase());
    if (edits < least && edits < Math.max(typed.length, candidate.length)) {
      [best, least] = [candidate, edits];
    }
  }
  return best;
}

/** What to say after "there is no such name": the nearest one, or else the choice. */
export function suggestion(word: string, candidates: readonly string[], plural: string): string {
  const near = nearest(word, candidates);
  if (near !== undefined) return `Did you mean ${quoted(near)}?`;
  if (candidates.length === 0) return `There are no ${plural}.`;
  return `The ${plural} are ${listed(candidates)}.`;
}
