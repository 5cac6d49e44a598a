import { csvScan } from '../../engines/duckdb/files.js';
import type { Engine } from '../../table/engine.js';
import type { Relation } from '../../table/relation.js';
import { type ReadOptions, zoneOf } from '../read-options.js';
import { guessedRelation } from '../typing/guess.js';
import { openCsv } from './open-csv.js';

const SAMPLE_ROWS = 1000;
/** The engine is slow to plan a query over more columns than this. */
const MOST_COLUMNS = 500;

/**
 * Leaves a file where it is, for the engine to scan, if its start is regular. Types are guessed
 * from that start, and each scan verifies them.
 */
export async function scanInPlace(
  engine: Engine,
  path: string,
  options: ReadOptions,
  reread: () => Promise<Relation>,
): Promise<Relation | undefined> {
  const { delimiter, newlines, drafts, body, batches, headerNotes } = await openCsv(path, options);
  let filled = drafts.map((_, index) => index);
  let sampled = 0;
  for await (const rows of batches) {
    filled = filled.filter((index) => rows.every((row) => row[index]?.trim()));
    sampled += rows.length;
    if (sampled >= SAMPLE_ROWS) break;
  }
  const [newline, otherNewline] = newlines;
  const isRegular = body.finish().length === 0 && otherNewline === undefined && !body.isAllQuoted;
  // A declared type is proven against every cell at once.
  const isDeclared = drafts.some(({ declared }) => declared !== undefined && declared !== 'text');
  if (!isRegular || isDeclared || newline === undefined || drafts.length > MOST_COLUMNS)
    return undefined;
  const from = csvScan(path, { delimiter, newline, width: drafts.length });
  return guessedRelation(
    { engine, from, drafts, zone: zoneOf(options), notes: headerNotes, reread },
    filled[0],
  );
}
