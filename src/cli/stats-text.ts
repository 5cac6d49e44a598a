import { thousands } from '../basics/wording.js';
import { grid } from '../report/grid.js';
import type { ColumnStats } from '../sources/summary/column-stats.js';
import type { Cell } from '../table/engine.js';
import { showCell } from '../table/show-cell.js';

const BARS = '▁▂▃▄▅▆▇█';
const LONGEST_VALUE = 20;
const SHOWN_COMMONEST = 3;

function brief(cell: Cell): string {
  const characters = Array.from(showCell(cell));
  return characters.length > LONGEST_VALUE
    ? `${characters.slice(0, LONGEST_VALUE - 1).join('')}…`
    : characters.join('');
}

/** An empty step is a dot, so that a lone row far out still shows. */
function bars(histogram: readonly number[]): string {
  const tallest = Math.max(...histogram);
  return histogram
    .map((count) => BARS[Math.ceil((count / tallest) * BARS.length) - 1] ?? '·')
    .join('');
}

/** A line for each column. */
export function statsLines(
  columns: readonly { name: string; type: string; stats?: ColumnStats }[],
): string[] {
  const rows = columns.flatMap(({ name, type, stats }) => {
    if (!stats) return [];
    const { missing, distinct, minimum, maximum, histogram, commonest } = stats;
    const common = commonest
      .slice(0, SHOWN_COMMONEST)
      .map(({ value, count }) => `${brief(value)} (${thousands(count)})`);
    const range = minimum === null ? '' : `${brief(minimum)} to ${brief(maximum)}`;
    return [
      [
        showCell(name),
        type,
        String(missing),
        String(distinct),
        range,
        bars(histogram),
        common.join(', '),
      ],
    ];
  });
  return grid([
    ['column', 'type', 'missing', 'distinct', 'range', 'histogram', 'commonest'],
    ...rows,
  ]);
}
