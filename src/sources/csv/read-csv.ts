import { statSync } from 'node:fs';
import type { Engine } from '../../table/engine.js';
import type { Relation } from '../../table/relation.js';
import { type ReadOptions, zoneOf } from '../read-options.js';
import { textRelation } from '../text-relation.js';
import { readingFor } from '../typing/typed-columns.js';
import { openCsv } from './open-csv.js';
import { scanInPlace } from './scan-in-place.js';

/** Up to this many bytes, loading a file is quicker than guessing about it. */
export const SMALL_FILE = 256 * 1024;

export async function readCsv(
  engine: Engine,
  path: string,
  options: ReadOptions,
): Promise<Relation> {
  const load = (): Promise<Relation> => loadCsv(engine, path, options);
  if (statSync(path).size <= SMALL_FILE) return load();
  return (await scanInPlace(engine, path, options, load)) ?? load();
}

/** Reads a file of any form, as a stream, into the engine. Its types are then certain. */
export async function loadCsv(
  engine: Engine,
  path: string,
  options: ReadOptions,
): Promise<Relation> {
  const { drafts, body, batches, headerNotes } = await openCsv(path, options);
  const from = await engine.load(drafts.length, batches);
  return textRelation(engine, {
    from,
    columns: drafts.map((draft) => ({
      name: draft.name,
      reading: readingFor(draft, body.isAllQuoted),
    })),
    zone: zoneOf(options),
    notes: [...headerNotes, ...body.finish()],
    isWritten: true,
  });
}
