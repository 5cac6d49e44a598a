import { rowCount } from '../expectations/catalogue/shape.js';
import type { Definition, Expectation, Setting, Statement } from '../expectations/definition.js';
import { judgeBlock } from '../expectations/judge-block.js';
import type { Arguments, Slots } from '../sentences/slot.js';
import { sentenceOf } from '../sentences/template.js';
import type { Comparison, Value } from '../table/comparison.js';
import type { TableHandle } from '../table/table.js';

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

export function proposeRowCount(wanted: Comparison): Expectation {
  const proposal = propose(rowCount, { wanted });
  return { ...proposal, sentence: proposal.sentence.replace(/ 1 rows$/, ' 1 row') };
}

/** What trying out proposals needs from the layers below this one. */
export interface Examiner extends Setting {
  /** Writes a proposal out with its endings, and reads that back as a contract's sentence is read. */
  restate(proposal: Expectation): Statement;
}

/** The sentence of each proposal that the table meets, and nothing for each other. */
export async function sentencesMet(
  table: TableHandle,
  proposals: readonly Expectation[],
  examiner: Examiner,
): Promise<(string | undefined)[]> {
  const { outcomes } = await judgeBlock(
    table,
    proposals.map((each) => examiner.restate(each)),
    examiner,
  );
  // A step is one line, so a value with a line break in it cannot stand in one.
  return outcomes.map(({ result: { status, sentence } }) =>
    status === 'passed' && !/[\p{Cc}\p{Zl}\p{Zp}]/u.test(sentence) ? sentence : undefined,
  );
}
