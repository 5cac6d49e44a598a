import { csvScan } from '../../engines/duckdb/files.js';
import type { Engine } from '../../table/engine.js';
import type { Relation } from '../../table/relation.js';
import { recodeLegacy } from '../bytes/as-utf8.js';
import type { SourceFile } from '../bytes/source-file.js';
import { suspectTotals } from '../grid/suspicions.js';
import { limitOf } from '../limits.js';
import { type PartOptions, zoneOf } from '../read-options.js';
import { awaitsMore, guessedRelation } from '../typing/guess.js';
import { findForm } from './find-form.js';
import { loadCsv } from './load-csv.js';
import { openCsv } from './open-csv.js';
import { glanceAt, lastRecords, survey } from './survey.js';

const SAMPLE_ROWS = 1000;
/** The engine is slow to plan a query over more columns than this. */
const MOST_COLUMNS = 500;
/** The engine's own default. A file with a longer line is read the other way. */
const LONGEST_LINE = 2_000_000;

/**
 * Leaves a file where it is, for the engine to scan, if its start is regular. Types are guessed
 * from that start, and each scan verifies them. `readAgain` takes over if the file is not UTF-8.
 */
export async function scanInPlace(
  engine: Engine,
  file: SourceFile,
  options: PartOptions,
  readAgain: (recoded: SourceFile) => Promise<Relation>,
): Promise<Relation | undefined> {
  const { path } = file;
  const form = await findForm(file, options);
  const { delimiter, top } = form;
  const isPlain = !form.skipsSpace && !top.hasLooseQuotes && delimiter < '\x80';
  if (!isPlain || top.cells.length > MOST_COLUMNS) return undefined;

  const { grid, batches, newlines, notes } = openCsv(file, form, options);
  const { drafts } = grid;
  let filled = drafts.map((_, index) => index);
  let sampled = 0;
  for await (const rows of batches) {
    filled = filled.filter((index) => rows.every((row) => row[index]?.trim()));
    sampled += rows.length;
    if (sampled >= SAMPLE_ROWS) break;
  }
  const [newline, otherNewline] = newlines;
  if (
    !grid.isRegular ||
    newline === undefined ||
    otherNewline !== undefined ||
    drafts.some(awaitsMore)
  )
    return undefined;

  const quotes = grid.isAllQuoted ? await survey(path, delimiter) : undefined;
  const topNotes = [...notes(), ...grid.topNotes];
  // This runs beside the engine's first scan.
  const glance = glanceAt(path, newline);
  const allNotes = glance.then(async ({ isUtf8, mayHaveEmptyLines }) => {
    if (!isUtf8) return undefined;
    const empty = mayHaveEmptyLines
      ? (quotes ?? (await survey(path, delimiter))).empty.noteAsEmpty()
      : [];
    if (empty.length > 0 && drafts.length === 1) return undefined;
    return [...topNotes, ...empty, ...suspectTotals(await lastRecords(path, delimiter))];
  });
  // A failure is reported where it is awaited, which may be never.
  allNotes.catch(() => undefined);
  const from = csvScan(path, {
    delimiter,
    newline,
    width: drafts.length,
    hasHeader: !options['no-header'],
    longestLine: Math.min(limitOf(options, 'max-cell-size'), LONGEST_LINE),
  });
  const reread = async (): Promise<Relation> =>
    (await glance).isUtf8
      ? loadCsv(engine, file, options)
      : readAgain(await recodeLegacy(file, options));
  return guessedRelation(
    {
      engine,
      from,
      drafts,
      zone: zoneOf(options),
      notes: topNotes,
      emptyIsMissing: quotes?.isAllQuoted,
      survey: allNotes,
      reread,
    },
    filled[0],
  );
}
