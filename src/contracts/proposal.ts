import type { Definition, Expectation } from '../expectations/definition.js';
import type { Arguments, Slots } from '../sentences/slot.js';
import { sentenceOf } from '../sentences/template.js';
import type { Value } from '../table/comparison.js';

/** An expectation that rowproof makes itself. Its sentence has no endings. */
export function propose<Given extends Slots>(
  definition: Definition<Given>,
  args: Arguments<Given>,
): Expectation {
  return { definition, args, sentence: sentenceOf(definition.sentence, definition.args, args) };
}

export const numberValue = (number: number | string): Value => ({
  kind: 'number',
  text: String(number),
});
