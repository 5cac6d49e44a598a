import type { Random } from 'fast-check';
import { quoted } from '../basics/wording.js';
import type { Expectation } from '../expectations/definition.js';
import { byName } from '../table/find-column.js';
import { oneIn, pick } from './choices.js';
import { type Cells, spellDatum } from './datum.js';
import { Drawing } from './drawing.js';
import { cannotGenerate, RELAX } from './obstacles.js';
import type { Recipe } from './recipe.js';
import type { Occasion } from './rule.js';

/** A generated table, with its rows in the order that they were drawn in. */
export interface Draft {
  readonly name: string;
  readonly recipe: Recipe;
  readonly rows: readonly Cells[];
  readonly isReversed: boolean;
}

const TRIES = 60;

export const shownRows = ({ rows, isReversed }: Draft): readonly Cells[] =>
  isReversed ? rows.toReversed() : rows;

export function occasionOf(
  { references }: Recipe,
  rowCount: number,
  others: readonly Draft[],
  isFixture = false,
): Occasion {
  return {
    rowCount,
    isFixture,
    valuesIn(table, column) {
      const parent = byName(others, table);
      const field = parent && byName(parent.recipe.fields, column);
      if (field) return parent.rows.map((row) => spellDatum(field, row[field.index]));
      return (
        references.find((each) => each.table === table && each.column === column)?.given?.values ??
        []
      );
    },
  };
}

function hasRightSize({ recipe: { size }, rows }: Draft, others: readonly Draft[]): boolean {
  const like = size.like === undefined ? rows : byName(others, size.like)?.rows;
  return rows.length >= size.least && rows.length <= size.most && rows.length === like?.length;
}

/** Whether each table meets its rules. */
export function areSound(drafts: readonly Draft[]): boolean {
  return drafts.every((draft) => {
    const { recipe, rows } = draft;
    if (!hasRightSize(draft, drafts)) return false;
    const drawing = new Drawing(recipe, occasionOf(recipe, rows.length, drafts));
    return rows.every((row) => drawing.take(row)) && drawing.unmet.length === 0;
  });
}

/** Mostly a few rows. Some measures need many, so a table that is drawn again gets more. */
function drawSize(random: Random, { size, hasShares }: Recipe, attempt: number): number {
  const spreads = [0, 3, 3, 8, 8, 8, 30, hasShares ? 150 : 30];
  const spread = attempt > 4 && oneIn(random, 2) ? attempt ** 2 : (pick(random, spreads) ?? 0);
  const atTop = size.most - size.least <= 200 && oneIn(random, 10);
  return atTop ? size.most : Math.min(size.least + random.nextInt(0, spread), size.most);
}

/** A table for each recipe, which may refer to those before it. */
export function drawDrafts(random: Random, recipes: readonly Recipe[]): Draft[] {
  let obstacle = { name: '', reasons: [] as readonly Expectation[] };
  for (let attempt = 0; attempt < TRIES; attempt++) {
    const drafts: Draft[] = [];
    for (const recipe of recipes) {
      const { name, size } = recipe;
      const like = size.like === undefined ? undefined : byName(drafts, size.like);
      const rowCount = like?.rows.length ?? drawSize(random, recipe, attempt);
      const drawing = new Drawing(
        recipe,
        occasionOf(recipe, rowCount, drafts),
        pick(random, [Infinity, 8, 8, 2]),
      );
      const rows: Cells[] = [];
      while (rows.length < rowCount) {
        const row = drawing.draw(random, 100);
        if (!row) break;
        rows.push(row);
      }
      const draft = { name, recipe, rows, isReversed: recipe.isReversible && oneIn(random, 2) };
      const reasons = hasRightSize(draft, drafts)
        ? drawing.unmet
        : [
            ...(rows.length < rowCount ? drawing.obstacles : []),
            ...(rows.length > 0 || like ? size.reasons : []),
          ];
      if (reasons.length > 0 || !hasRightSize(draft, drafts)) {
        obstacle = { name, reasons };
        break;
      }
      drafts.push(draft);
    }
    if (drafts.length === recipes.length) return drafts;
  }
  throw cannotGenerate(
    `No table ${quoted(obstacle.name)} could be found that meets`,
    obstacle.reasons,
    RELAX,
  );
}
