// Where a run's time went: by stage, and by chunk.
import { mean, sum } from 'simple-statistics';
import { BYTES_PER_MB } from '../hardware/quantities.js';
import type { ChunkRecord } from '../pipeline/record.js';
import { type Figures, figures } from '../runs/benchmark.js';
import { throughputOf } from './measure.js';
import { COMPARED_MODES, type ModeRuns } from './modes.js';

const ADVICE: Readonly<Record<string, string>> = {
  source: 'Reading takes longest. Parquet is quicker to read than text.',
  function:
    'Rows are copied to JavaScript and back. Select fewer columns first, or do the work in SQL or a stock transform.',
  sql: 'Filter rows and select columns before the query joins, groups or sorts.',
  command:
    'The table is written to a file and a program is started. Pass it as Parquet, or do the work in SQL or a function.',
};
const STOCK_ADVICE = {
  batch: 'Filter rows and select columns in an earlier stage.',
  stream:
    'Each chunk has a fixed cost. Try a larger chunk size, or filter rows in an earlier stage.',
};

/** Each stage's mean over the runs. */
export function stageTable(measured: ModeRuns): Figures {
  const rows = COMPARED_MODES.flatMap((mode) => {
    const records = measured[mode].flatMap(({ stages }) => stages);
    const stages = (measured[mode][0]?.stages ?? []).map(({ name, kind }) => ({
      mode,
      stage: name,
      kind,
      seconds: mean(records.filter((record) => record.name === name).map(({ seconds }) => seconds)),
    }));
    const times = stages.map(({ seconds }) => seconds);
    return stages.map((stage, index) => {
      const slowest = index === times.indexOf(Math.max(...times));
      return {
        ...stage,
        share: stage.seconds / sum(times),
        slowest,
        advice: slowest ? (ADVICE[stage.kind] ?? STOCK_ADVICE[mode]) : null,
      };
    });
  });
  return figures(rows);
}

/** A chunk is tried again only for having passed the limit. */
export const passedLimit = ({ retries, memoryAfterMb }: ChunkRecord, limitMb = Infinity): boolean =>
  retries > 0 || memoryAfterMb > limitMb;

export const bandwidthOf = (chunks: readonly ChunkRecord[]): number =>
  sum(chunks.map(({ inputBytes }) => inputBytes)) /
  BYTES_PER_MB /
  (sum(chunks.map(({ latencyMs }) => latencyMs)) / 1000);

const CHUNK_COLUMNS = [
  'pass',
  'chunk',
  'rows',
  'latency_ms',
  'rows_per_second',
  'memory_before_mb',
  'memory_after_mb',
  'limit_passed',
  'retries',
  'input_bytes',
  'bandwidth_mb_s',
];

export const byPass = (chunks: readonly ChunkRecord[]): [string, ChunkRecord[]][] =>
  [...new Set(chunks.map(({ pass }) => pass))].map((name) => [
    name,
    chunks.filter(({ pass }) => pass === name),
  ]);

export function chunkTable(chunks: readonly ChunkRecord[], limitMb?: number): Figures {
  const rows = byPass(chunks).flatMap(([pass, own]) =>
    own.map((chunk, index) => ({
      pass,
      chunk: index + 1,
      rows: chunk.rows,
      latency_ms: chunk.latencyMs,
      rows_per_second: throughputOf(chunk),
      memory_before_mb: chunk.memoryBeforeMb,
      memory_after_mb: chunk.memoryAfterMb,
      limit_passed: passedLimit(chunk, limitMb),
      retries: chunk.retries,
      input_bytes: chunk.inputBytes,
      bandwidth_mb_s: bandwidthOf([chunk]),
      ...Object.fromEntries(
        Object.entries(chunk.stageSeconds).map(([stage, seconds]) => [`${stage}_seconds`, seconds]),
      ),
    })),
  );
  return figures(
    rows,
    rows.length === 0
      ? ['no stage takes its rows in chunks, so stream mode does what batch mode does']
      : [],
    CHUNK_COLUMNS,
  );
}
