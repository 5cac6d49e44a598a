import { counted } from '../../basics/wording.js';
import { type Benchmark, benchmarkPath } from '../../runs/benchmark.js';
import { DETAILS, showFigure, TABLE_TITLES, tablesIn } from '../benchmark-text.js';
import { chartsOf } from './benchmark-charts.js';
import { chart } from './chart.js';
import { type Markup, markup } from './markup.js';
import { foldable, section } from './page.js';
import { plainTable } from './table.js';

const MOST_ROWS = 200;

async function benchmarkSection(benchmark: Benchmark, index: number): Promise<Markup> {
  const charts = chartsOf(benchmark);
  const panels = tablesIn(benchmark).map(async ([name, { columns, rows, notes }]) => {
    const drawn = await Promise.all((charts[name] ?? []).map(chart));
    const cells = rows
      .slice(0, MOST_ROWS)
      .map((row) => columns.map((column) => showFigure(row[column])));
    const caption = `${rows.length > MOST_ROWS ? `The first ${MOST_ROWS} of ` : ''}${counted(rows.length, 'row')}`;
    const path = benchmarkPath(index, name);
    return foldable(
      TABLE_TITLES[name],
      [
        markup`<div class="charts">${drawn}</div>`,
        rows.length > 0 ? plainTable(caption, columns, cells) : markup`<p>None.</p>`,
        notes.map((note) => markup`<p class="quiet">Note: ${note}</p>`),
        markup`<p class="quiet"><a href="${path}">${path}</a></p>`,
      ],
      {
        open: !DETAILS.includes(name),
        status: name === 'alerts' && rows.length > 0 ? 'warned' : undefined,
      },
    );
  });
  return section(benchmark.title, await Promise.all(panels));
}

/** A section for each of a run's benchmarks, with a panel for each table. */
export function benchmarkSections(benchmarks: readonly Benchmark[]): Promise<Markup[]> {
  return Promise.all(benchmarks.map(benchmarkSection));
}
