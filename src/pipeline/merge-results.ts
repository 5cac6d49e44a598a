import { worst } from '../basics/status.js';
import { counted, thousands } from '../basics/wording.js';
import type { Result } from '../expectations/result.js';

/** What a contract found in two parts of a table, as if they were one. */
export function mergeResults(earlier: readonly Result[], later: readonly Result[]): Result[] {
  return later.map((next, index) => {
    const last = earlier[index];
    if (!last) return next;
    const status = worst([last.status, next.status]);
    const shown = last.status === status ? last : next;
    if (next.results) return { ...shown, results: mergeResults(last.results ?? [], next.results) };
    if (next.failing === null) return shown;
    const [failing = 0, passing = 0, skipped = 0] = (
      ['failing', 'passing', 'skipped'] as const
    ).map((count) => (last[count] ?? 0) + (next[count] ?? 0));
    const message = `${thousands(failing)} of ${counted(failing + passing, 'row')} failed`;
    // A sample's row number is its chunk's.
    const samples = shown.samples.map((sample) => ({ ...sample, row: null }));
    return { ...shown, failing, passing, skipped, message, samples };
  });
}
