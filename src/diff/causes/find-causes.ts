import type { Cause } from '../diff-result.js';
import { isMasked } from '../pairs.js';
import { cellCauses } from './cell-causes.js';
import { renamedColumns, swappedColumns } from './column-causes.js';
import type { Findings } from './findings.js';
import { confinedRows, duplicatedRows } from './row-causes.js';

const MOST_COLUMNS = 24;

/** Patterns among the differences. Each is guessed from a few rows, and then counted on all. */
export async function findCauses(findings: Findings): Promise<Cause[]> {
  const { differences } = findings;
  const changed = differences.pairs
    .filter((pair) => pair.cells > 0 && !isMasked(pair))
    .sort((a, b) => b.cells - a.cells)
    .slice(0, MOST_COLUMNS);
  const swaps = await swappedColumns(differences, changed);
  const causes = [...(await renamedColumns(findings)), ...swaps.map(({ cause }) => cause)];
  for (const pair of changed) {
    const swap = swaps.find(({ columns }) => columns.includes(pair));
    if (swap?.cause.rows !== pair.cells)
      causes.push(...(await cellCauses(differences, pair, swap?.holds)));
  }
  return [...causes, ...(await duplicatedRows(findings)), ...(await confinedRows(findings))];
}
