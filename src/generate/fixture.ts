import { counted } from '../basics/wording.js';
import type { Cell } from '../table/engine.js';
import { randomFrom, requireValues } from './contradictions.js';
import { spellDatum } from './datum.js';
import { occasionOf } from './drafts.js';
import { Drawing } from './drawing.js';
import { cannotGenerate, RELAX } from './obstacles.js';
import type { Recipe } from './recipe.js';

const USUAL_ROWS = 100;
const BATCH = 2000;
const MISSING_ODDS = 25;
/** A table of up to this many rows is cheap enough to draw again. */
const MOST_ROWS_TO_RETRY = 5000;
const TRIES = 20;

/** The number of rows that was asked for, if the contract allows it, or else a usual one. */
export function rowCountFor({ size, statements }: Recipe, wanted?: number): number {
  const nearest = Math.min(Math.max(wanted ?? USUAL_ROWS, size.least), size.most);
  if (wanted === undefined || wanted === nearest) return nearest;
  const lacksLeave = wanted === 0 && size.reasons.length === 0;
  throw cannotGenerate(
    `A table of ${counted(wanted, 'row')} does not meet`,
    lacksLeave ? statements.slice(0, 1) : size.reasons,
    lacksLeave
      ? 'If no rows are fine, add: it may be empty'
      : `Ask for --rows ${nearest}, or change the contract.`,
  );
}

function* batchesOf(recipe: Recipe, rowCount: number, seed: number): Generator<Cell[][]> {
  const random = randomFrom(seed);
  // In a file of one column, a missing value is an empty line, which many readers pass over.
  const missingOdds = recipe.fields.length > 1 ? MISSING_ODDS : Infinity;
  const drawing = new Drawing(recipe, occasionOf(recipe, rowCount, [], true), missingOdds);
  let batch: Cell[][] = [];
  for (let made = 0; made < rowCount; made++) {
    const row = drawing.draw(random, 2000);
    if (!row) {
      throw cannotGenerate(
        `${made === 0 ? 'No row' : `Only ${counted(made, 'row')}`} could be found to meet`,
        drawing.obstacles,
        made === 0 ? RELAX : 'Ask for fewer with --rows, or relax the contract.',
      );
    }
    if (batch.push(recipe.fields.map((field) => spellDatum(field, row[field.index]))) < BATCH)
      continue;
    yield batch;
    batch = [];
  }
  if (drawing.unmet.length > 0)
    throw cannotGenerate(
      `No table of ${counted(rowCount, 'row')} could be found that meets`,
      drawing.unmet,
      RELAX,
    );
  yield batch;
}

/** Rows of everyday values, in batches, so that no more than one is held at a time. */
export function fixtureBatches(recipe: Recipe, rowCount: number, seed: number): Iterable<Cell[][]> {
  requireValues(recipe);
  for (let attempt = 1; rowCount <= MOST_ROWS_TO_RETRY && attempt < TRIES; attempt++) {
    try {
      return [...batchesOf(recipe, rowCount, seed + attempt * 2 ** 20)];
    } catch {
      // The last try, below, says what is in the way.
    }
  }
  return batchesOf(recipe, rowCount, seed);
}
