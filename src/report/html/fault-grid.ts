import { showCell } from '../../table/show-cell.js';
import { type Content, type Markup, markup } from './markup.js';
import { plainTable } from './table.js';

interface Fault {
  readonly kind: string;
  /** `null` for a fault of whole rows. */
  readonly column: string | null;
  readonly caught: boolean;
}

function verdictOn(faults: readonly Fault[]): Content {
  if (faults.length === 0) return '';
  const missed = faults.filter(({ caught }) => !caught).length;
  if (missed === 0) return markup`<span class="verdict passed">✓ caught</span>`;
  const share = faults.length > 1 && ` ${missed} of ${faults.length}`;
  return markup`<span class="verdict failed">✗ missed${share}</span>`;
}

/** A row for each column, and a column for each kind of fault. A cell is empty where none was tried. */
export function faultGrid(faults: readonly Fault[]): Markup {
  const kinds = [...new Set(faults.map(({ kind }) => kind))];
  const rows = [...new Set(faults.map(({ column }) => column))].map((column) => {
    const own = faults.filter((fault) => fault.column === column);
    return [
      column === null ? markup`<i>whole rows</i>` : showCell(column),
      ...kinds.map((kind) => verdictOn(own.filter((fault) => fault.kind === kind))),
    ];
  });
  return plainTable('Faults by column', ['column', ...kinds], rows);
}
