import type { Status } from '../basics/status.js';

/** How each status is shown, in the order in which a reader should meet them. */
export const OUTCOMES = {
  error: { mark: '?', words: 'could not run' },
  failed: { mark: '✗', words: 'failed' },
  warned: { mark: '!', words: 'warned' },
  skipped: { mark: '-', words: 'skipped' },
  passed: { mark: '✓', words: 'passed' },
} as const satisfies Record<Status, unknown>;

const ORDER = Object.keys(OUTCOMES);

export function failuresFirst<Item extends { readonly status: Status }>(
  items: readonly Item[],
): Item[] {
  return items.toSorted((a, b) => ORDER.indexOf(a.status) - ORDER.indexOf(b.status));
}

export function needsAttention({ status }: { readonly status: Status }): boolean {
  return status !== 'passed' && status !== 'skipped';
}
