import { suggestContract } from '../src/contracts/suggest/suggest-contract.js';
import { mutate } from '../src/generate/faults/mutate.js';
import { Catalogue } from '../src/language/catalogue.js';
import { examinerFor } from '../src/language/examiner.js';

const catalogue = new Catalogue();

export const statementsOf = (sentences) =>
  sentences.map((text) => catalogue.readStatement({ text }));

export const contractOf = (...sentences) =>
  `Feature: F\n  Scenario: S\n${sentences.map((sentence) => `    Then ${sentence}\n`).join('')}`;

export async function suggested({ open, workspace }, source) {
  const sections = await suggestContract(await open(source), await examinerFor(workspace));
  return sections.flatMap(({ sentences }) => sentences);
}

export async function mutated({ open, workspace }, source, sentences, more = {}) {
  const table = await open(source);
  workspace.put('t', table);
  const examiner = await examinerFor(workspace);
  return mutate({ table, name: 't', statements: statementsOf(sentences), examiner, ...more });
}
