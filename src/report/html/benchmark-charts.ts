import type * as Plot from '@observablehq/plot';
import type { Benchmark, FigureRow, Figures } from '../../runs/benchmark.js';
import { showFigure } from '../benchmark-text.js';
import type { Chart } from './chart.js';

const [STRONG, FAINT] = ['var(--after)', 'var(--before)'];
const [WORST, BEST] = ['#f2b134', '#1f6fde'];
const FRAME = {
  width: 320,
  height: 240,
  marginLeft: 56,
  marginRight: 24,
  marginTop: 28,
  marginBottom: 40,
  inset: 10,
  grid: true,
};
const MOST_POINTS = 2000;

const LABELS: Readonly<Record<string, string>> = {
  latency_ms: 'latency (ms)',
  peak_memory_mb: 'peak memory (MB)',
  rows_per_second: 'rows a second',
};

const axis = (column: string, more: Plot.ScaleOptions = {}): Plot.ScaleOptions => ({
  label: LABELS[column] ?? column,
  ticks: 4,
  nice: true,
  // With one value only, the default has six decimals and runs off the edge.
  ...(column === 'accuracy' && { tickFormat: '.4~g' }),
  ...more,
});

const having = (table: Figures | undefined, ...columns: string[]): FigureRow[] =>
  (table?.rows ?? []).filter((row) => columns.every((name) => typeof row[name] === 'number'));

/** A chart of no points is left out. */
function chartOf(
  caption: string,
  rows: readonly FigureRow[],
  draw: Chart['draw'],
  legend?: Chart['legend'],
): Chart[] {
  const description = `${caption}. The table below has the figures.`;
  return rows.length > 0
    ? [{ caption, description, legend, draw: (plot) => ({ ...FRAME, ...draw(plot) }) }]
    : [];
}

function sweepCharts(sweep: Figures): Chart[] {
  const settings = sweep.columns.slice(0, sweep.columns.indexOf('rows'));
  const title = (row: FigureRow): string =>
    settings.map((name) => `${name}: ${showFigure(row[name])}`).join('\n');
  const against = (caption: string, x: string, y: string): Chart[] => {
    const rows = having(sweep, x, y).toSorted((a, b) => Number(a.pareto) - Number(b.pareto));
    const fill = ({ pareto }: FigureRow): string => (pareto ? STRONG : FAINT);
    return chartOf(
      caption,
      rows,
      (plot) => ({ x: axis(x), y: axis(y), marks: [plot.dot(rows, { x, y, fill, r: 5, title })] }),
      { front: STRONG, others: FAINT },
    );
  };
  const scored = having(sweep, 'latency_ms', 'accuracy');
  if (scored.length === 0) return against('Latency and memory', 'latency_ms', 'peak_memory_mb');
  const scores = scored.map(({ accuracy }) => Number(accuracy));
  const [least, most] = [Math.min(...scores), Math.max(...scores)];
  const place = { x: 'latency_ms', y: 'peak_memory_mb' };
  return [
    ...against('Latency and accuracy', 'latency_ms', 'accuracy'),
    ...against('Memory and accuracy', 'peak_memory_mb', 'accuracy'),
    ...chartOf(
      'All three, front ringed',
      scored,
      (plot) => ({
        x: axis(place.x),
        y: axis(place.y),
        color: { type: 'linear', domain: [least, most], range: [WORST, BEST] },
        marks: [
          plot.dot(scored, { ...place, fill: least < most ? 'accuracy' : BEST, r: 5, title }),
          plot.dot(
            scored.filter(({ pareto }) => pareto),
            { ...place, stroke: 'currentColor', r: 8 },
          ),
        ],
      }),
      {
        [`accuracy ${showFigure(least)}`]: least < most ? WORST : BEST,
        ...(least < most && { [`${showFigure(most)} `]: BEST }),
      },
    ),
  ];
}

function ladderCharts(ladder: Figures, growth?: Figures): Chart[] {
  const rungs = having(ladder, 'latency_ms');
  const projected = having(growth, 'projected_ms');
  const ahead = projected.flatMap((row) => [
    rungs.at(-1),
    { rows: row.expected_rows, latency_ms: row.projected_ms },
  ]);
  const [size, speed] = [
    { x: 'rows', y: 'latency_ms' },
    { x: 'peak_memory_mb', y: 'rows_per_second' },
  ];
  const log = { type: 'log', tickFormat: '~s' } as const;
  return [
    ...chartOf(
      'Latency by size',
      rungs,
      (plot) => ({
        x: axis(size.x, log),
        y: axis(size.y, log),
        marks: [
          plot.line(ahead, { ...size, stroke: FAINT, strokeDasharray: '4 3' }),
          plot.ruleX(projected, {
            x: 'expected_rows',
            y1: 'low_ms',
            y2: 'high_ms',
            stroke: FAINT,
            strokeWidth: 3,
          }),
          plot.dot(projected, { x: 'expected_rows', y: 'projected_ms', fill: FAINT, r: 4 }),
          plot.line(rungs, { ...size, stroke: STRONG }),
          plot.dot(rungs, { ...size, fill: STRONG, r: 4 }),
        ],
      }),
      { measured: STRONG, estimate: FAINT },
    ),
    ...chartOf('Throughput and memory, by rows', rungs, (plot) => ({
      x: axis(speed.x),
      y: axis(speed.y, log),
      inset: 20,
      marks: [
        plot.line(rungs, { ...speed, stroke: STRONG }),
        plot.dot(rungs, { ...speed, fill: STRONG, r: 4 }),
        plot.text(rungs, { ...speed, text: 'rows', dy: -12 }),
      ],
    })),
  ];
}

function modeCharts({ summary, runs }: Benchmark['tables']): Chart[] {
  return ['latency_ms', 'rows_per_second'].flatMap((x) => {
    const [points, means] = [
      having(runs, x),
      having(summary).filter(({ measure }) => measure === x),
    ];
    return chartOf(
      x === 'latency_ms' ? 'Latency' : 'Throughput',
      points,
      (plot) => ({
        height: 160,
        x: axis(x, { zero: true, ticks: 3 }),
        y: { label: null },
        marks: [
          plot.dot(points, { x, y: 'mode', fill: FAINT, r: 4 }),
          plot.ruleY(means, {
            y: 'mode',
            x1: 'low',
            x2: 'high',
            stroke: STRONG,
            strokeWidth: 3,
            dy: 10,
          }),
          plot.dot(means, { x: 'mean', y: 'mode', fill: STRONG, r: 4, dy: 10 }),
        ],
      }),
      { runs: FAINT, 'mean and interval': STRONG },
    );
  });
}

function stageCharts(stages: Figures): Chart[] {
  const names = [...new Set(stages.rows.map(({ stage }) => String(stage)))];
  const most = Math.max(...stages.rows.map(({ seconds }) => Number(seconds)));
  return ['batch', 'stream'].flatMap((mode) => {
    const rows = stages.rows.filter((row) => row.mode === mode);
    return chartOf(
      `Stages in ${mode} mode`,
      rows,
      (plot) => ({
        height: 70 + 24 * names.length,
        marginLeft: 110,
        inset: 0,
        grid: false,
        x: axis('seconds', { domain: [0, most], grid: true }),
        y: {
          label: null,
          domain: names,
          tickFormat: (name: string) => (name.length > 15 ? `${name.slice(0, 14)}…` : name),
        },
        marks: [
          plot.barX(rows, {
            x: 'seconds',
            y: 'stage',
            fill: ({ slowest }: FigureRow) => (slowest ? STRONG : FAINT),
          }),
        ],
      }),
      { slowest: STRONG },
    );
  });
}

function chunkCharts(chunks: Figures): Chart[] {
  const step = Math.ceil(chunks.rows.length / MOST_POINTS);
  const rows = chunks.rows
    .map((row, index) => ({ ...row, order: index + 1 }))
    .filter((_, index) => index % step === 0);
  return Object.entries({ latency_ms: 'latency (ms)', memory_after_mb: 'memory (MB)' }).flatMap(
    ([y, label]) =>
      chartOf(
        `Each ${step > 1 ? `${step} chunks, the first one's` : "chunk's"} ${label}`,
        rows.length > 1 ? rows : [],
        (plot) => ({
          x: axis('chunks, in order', {
            interval: rows.length < 5 ? 1 : undefined,
            tickFormat: 'd',
          }),
          y: axis(label, { zero: true }),
          marks: [
            plot.line(rows, { x: 'order', y, z: 'pass', stroke: STRONG, marker: rows.length < 40 }),
          ],
        }),
      ),
  );
}

function pairCharts(pairs: Figures): Chart[] {
  return [...new Set(pairs.rows.map(({ work }) => work))].flatMap((work) => {
    const rows = pairs.rows.filter((row) => row.work === work);
    return chartOf(
      `Runs of ${work === 'when' ? 'the When' : `${String(work)} mode`}`,
      rows,
      (plot) => ({
        x: axis('pair'),
        y: axis('latency_ms', { zero: true }),
        marks: [
          plot.line(rows, { x: 'pair', y: 'before_ms', stroke: FAINT }),
          plot.line(rows, { x: 'pair', y: 'after_ms', stroke: STRONG }),
        ],
      }),
      { before: FAINT, now: STRONG },
    );
  });
}

/** The charts that stand above each table. */
export function chartsOf({
  tables,
}: Benchmark): Partial<Record<keyof Benchmark['tables'], Chart[]>> {
  const { sweep, ladder, growth, stages, chunks, pairs } = tables;
  return {
    summary: modeCharts(tables),
    stages: stages && stageCharts(stages),
    chunks: chunks && chunkCharts(chunks),
    ladder: ladder && ladderCharts(ladder, growth),
    sweep: sweep && sweepCharts(sweep),
    slowdown: pairs && pairCharts(pairs),
  };
}
