import { setTimeout as wait } from 'node:timers/promises';
import { scaleChunk } from '../hardware/chunks.js';
import type { Relation } from '../table/relation.js';
import { selectAll } from '../table/selection.js';
import type { Stage } from './pipeline.js';
import { type Run } from './run.js';
import { opened, rowsIn, save, type SavedTable } from './saved-table.js';
import type { Made } from './stage-store.js';
import {
  applyStock,
  callFunction,
  fitIfLacking,
  retrying,
  runOutside,
  screen,
} from './stage-work.js';

/** A result, with what it cost. */
export interface Done extends Made {
  readonly seconds: number;
  readonly retries: number;
}

const CHUNK_ROWS = 100_000;
const BATCH_ROWS = 10_000;

/** The rows of a chunk in the engine, or of one call of a function, scaled to the machine if there is one. */
export function sizeFor({ options }: Run, unit: 'chunk' | 'batch', tableRows: number): number {
  const { chunkSize = CHUNK_ROWS, batchSize = BATCH_ROWS, machine } = options;
  const size = unit === 'chunk' ? chunkSize : Math.min(chunkSize, batchSize);
  return Math.max(machine ? scaleChunk(size, tableRows, machine) : size, 1);
}

/** Runs a stage in a pass of its own. Outside batch mode, a row-by-row function is given its rows in chunks. */
export async function runWhole(
  run: Run,
  stage: Stage,
  table: SavedTable,
  folder: string,
): Promise<Done> {
  const { work } = stage;
  const [started, total] = [performance.now(), rowsIn(table)];
  let retries = 0;
  const attempt = async (): Promise<Pick<Made, 'table' | 'rejected' | 'notes'>> => {
    if (work.kind === 'sql' || work.kind === 'command') {
      const result = await runOutside(run, stage, work);
      return { table: await save(selectAll(result), folder), notes: [...result.notes] };
    }
    const { accepted, rejected } = await screen(run, stage, opened(run.engine, table), 0);
    if (work.kind === 'stock') {
      await fitIfLacking(run, stage, accepted);
      const output = await applyStock(run, stage, work, accepted, { offset: 0, carried: 0 });
      return {
        table: await save(output, folder),
        rejected: rejected && (await save(rejected, folder)),
        notes: [],
      };
    }
    const { mode, intervalMs, onProgress } = run.options;
    const inChunks = work.isRowByRow && mode !== 'batch';
    let output = table;
    const thrown = await callFunction(run, stage, work, accepted, {
      offset: 0,
      chunkSize: inChunks ? sizeFor(run, 'batch', total) : undefined,
      async keep(result): Promise<Relation> {
        output = await save(selectAll(result), folder);
        return result;
      },
      async onChunk({ start, rows, seconds, memoryBeforeMb, memoryAfterMb, retries, inputBytes }) {
        if (!inChunks) return;
        run.chunks.push({
          pass: stage.name,
          rows,
          latencyMs: seconds * 1000,
          memoryBeforeMb,
          memoryAfterMb,
          retries,
          inputBytes,
          stageSeconds: { [stage.name]: seconds },
        });
        onProgress?.(stage.name, start + rows, total);
        if (intervalMs && start + rows < total) await wait(intervalMs);
      },
    });
    return { table: output, rejected: thrown && (await save(thrown, folder)), notes: [] };
  };
  const made = await retrying(stage, () => retries++, attempt);
  return {
    ...made,
    rowsIn: total,
    fit: run.fits.of(stage),
    retries,
    seconds: (performance.now() - started) / 1000,
  };
}
