import { Random } from 'fast-check';
import { xorshift128plus } from 'pure-rand/generator/xorshift128plus';
import { quoted } from '../basics/wording.js';
import { Drawing, isFixed } from './drawing.js';
import { cannotGenerate, RELAX } from './obstacles.js';
import type { Recipe } from './recipe.js';
import type { StatedRule } from './rule.js';

export const randomFrom = (seed: number): Random => new Random(xorshift128plus(seed));

/**
 * Refuses a column for which no value can be found, and names the fewest sentences that make it so.
 * Missing values would meet most of them, and a property would then pass on nothing.
 */
export function requireValues({ fields, rules, references }: Recipe): void {
  const occasion = { rowCount: 1, isFixture: false, valuesIn: () => [] };
  for (const field of fields) {
    const hasValue = (some: readonly StatedRule[]): boolean => {
      const drawing = new Drawing({ fields: [field], rules: some }, occasion);
      const random = randomFrom(0);
      const mayLack = drawing.stages[0]?.choices.missing === 'always';
      for (let attempt = 0; attempt < 100; attempt++) {
        const row = drawing.draw(random, 1);
        if (row && (mayLack || row[field.index] !== null)) return true;
      }
      return false;
    };
    if (references.some((reference) => reference.field === field)) continue;
    let own = rules.filter((rule) => rule.subject === field && isFixed(rule));
    if (hasValue(own)) continue;
    for (const rule of [...own]) {
      const rest = own.filter((other) => other !== rule);
      if (!hasValue(rest)) own = rest;
    }
    throw cannotGenerate(
      `No value for ${quoted(field.name)} could be found that meets`,
      own.map(({ statement }) => statement),
      RELAX,
    );
  }
}
