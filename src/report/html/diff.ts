import { percent, quoted, thousands } from '../../basics/wording.js';
import type { DiffResult } from '../../diff/diff-result.js';
import { showCell } from '../../table/show-cell.js';
import { chart } from './chart.js';
import { type Markup, markup } from './markup.js';
import { plainTable, sampleTable } from './table.js';

const SIDES = { before: 'var(--before)', after: 'var(--after)' };
const LONGEST_LABEL = 24;

function distributionChart({ column, bins }: DiffResult['distributions'][number]): Promise<Markup> {
  const labels = bins.map(({ label }) => {
    const characters = Array.from(showCell(label, { quote: label.trim() !== label || !label }));
    if (characters.length > LONGEST_LABEL) characters.splice(12, characters.length - 23, '…');
    return characters.join('');
  });
  // Bins go by position, since two labels may look the same.
  const bars = bins.flatMap(({ before, after }, bin) => [
    { bin, side: 'before', rows: before },
    { bin, side: 'after', rows: after },
  ]);
  const told = bins.map(({ label, before, after }) => `${label}: ${before} before, ${after} after`);
  const place = { fy: 'bin', y: 'side', x: 'rows' };
  return chart({
    caption: `Rows by ${quoted(column)}`,
    description: told.join('; '),
    legend: SIDES,
    draw: (plot) => ({
      height: 32 * bins.length + 8,
      marginTop: 4,
      marginBottom: 4,
      marginLeft: 16 + 7.5 * Math.max(...labels.map(({ length }) => length)),
      marginRight: 70,
      x: { axis: null },
      y: { axis: null, domain: Object.keys(SIDES), padding: 0.08 },
      fy: { axis: 'left', label: null, padding: 0.18, tickFormat: (bin: number) => labels[bin] },
      color: { domain: Object.keys(SIDES), range: Object.values(SIDES) },
      marks: [
        plot.barX(bars, { ...place, fill: 'side' }),
        plot.text(bars, {
          ...place,
          text: ({ rows }: { rows: number }) => thousands(rows),
          textAnchor: 'start',
          dx: 4,
          fontSize: 11,
        }),
      ],
    }),
  });
}

/** What a diff's message does not show: the changed cells, and the values before and after. */
export async function diffDetail(diff: DiffResult): Promise<Markup> {
  const paired = diff.rows.changed + diff.rows.same;
  const columns = Object.entries(diff.cells).map(([name, count]) => [
    showCell(name),
    thousands(count),
    percent(count, paired),
  ]);
  const charts = await Promise.all(
    diff.distributions.filter(({ bins }) => bins.length > 0).map(distributionChart),
  );
  return markup`${[
    sampleTable('First differences', diff.samples),
    columns.length > 0 && plainTable('Changed cells', ['column', 'cells', 'share'], columns),
    charts.length > 0 && markup`<div class="charts">${charts}</div>`,
  ]}`;
}
