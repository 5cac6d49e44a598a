import { suggestContract } from '../src/contracts/suggest/suggest-contract.js';
import { mutate } from '../src/generate/faults/mutate.js';
import { Catalogue } from '../src/language/catalogue.js';
import { examinerFor } from '../src/language/examiner.js';
import { lines } from './folder.js';
import { projectWith } from './in-process.js';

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
  return mutate({ table, statements: statementsOf(sentences), examiner, ...more });
}

const CSV = lines(
  'shop_id,kind,price,day,zero',
  '1,a,1.50,2024-01-02,0',
  '2,b,2.25,2024-01-20,0',
  '1,a,,2024-03-03,0',
  '2,b,4.00,2024-04-05,0',
  '1,a,5.00,2024-04-25,0',
  '2,b,6.00,2024-04-26,0',
);

/** A small table in which every kind of fault has a place, and the table that it refers to. */
export async function shop() {
  const project = projectWith({ 't.csv': CSV }, { settings: { seed: 1 } });
  project.workspace.put('shops', await project.open([{ id: 1 }, { id: 2 }, { id: 7 }]));
  return project;
}
