import { Arbitrary, type Random, Stream, Value } from 'fast-check';
import { requireValues } from './contradictions.js';
import { type Draft, drawDrafts } from './drafts.js';
import type { Recipe } from './recipe.js';
import { type Progress, shrinks } from './shrink.js';

/** A table for each recipe, as fast-check draws and shrinks values. */
export class DraftsArbitrary extends Arbitrary<readonly Draft[]> {
  constructor(private readonly recipes: readonly Recipe[]) {
    super();
    recipes.forEach(requireValues);
  }

  generate(random: Random): Value<readonly Draft[]> {
    return new Value(drawDrafts(random, this.recipes), undefined);
  }

  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- A type predicate needs its parameter.
  canShrinkWithoutContext(_: unknown): _ is readonly Draft[] {
    return false;
  }

  shrink(drafts: readonly Draft[], context: unknown): Stream<Value<readonly Draft[]>> {
    return new Stream(shrinks(drafts, context as Progress | undefined)).map(
      (smaller) => new Value(smaller.drafts, smaller.progress),
    );
  }
}
