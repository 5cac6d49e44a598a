import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DraftsArbitrary } from '../src/generate/arbitrary.js';
import { dataTableOf } from '../src/generate/data-table.js';
import { recipeOf } from '../src/generate/recipe.js';
import { judge, settingFor } from '../src/language/check.js';
import { loadDataTable } from '../src/sources/inline.js';
import { statementsOf } from './contracts.js';
import { projectWith } from './in-process.js';

export async function generator(contracts, settings = {}) {
  const project = projectWith({}, { settings: { now: '2025-06-10T15:00Z', ...settings } });
  const recipes = [];
  for (const [name, sentences] of Object.entries(contracts))
    recipes.push(
      await recipeOf(name, statementsOf(sentences), settingFor(project.workspace), recipes),
    );
  return { ...project, recipes, arbitrary: new DraftsArbitrary(recipes) };
}

export const CONTRACTS = {
  'bounds and lists': {
    t: [
      'the key is "id"',
      '"n" holds integers',
      '"n" is between -3 and 500',
      '"n" is none of 0, 1',
      '"x" is above 0',
      '"x" is below 0.01',
      '"near" is 10 within 5%',
      '"big" is between 12345678901234567 and 12345678901234569',
      '"s" is one of "new", "007", " a|b ", missing',
      '"ok" is not false',
      '"day" is between 2024-02-27 and 2024-03-01',
      '"at" is above 2024-01-31T09:30+01:00',
    ],
  },
  text: {
    t: [
      '"sku" matches "^K\\d{2}-[^a-z]+$"',
      '"sku" is unique',
      '"any" matches "(?i)ab[[:digit:]]\\s\\pL\\-"',
      '"name" is never blank',
      '"name" does not match "^\\s|\\d"',
      '"iban" starts with "DE"',
      '"iban" contains "%"',
      'the length of "iban" is 8',
      '"mail" holds emails',
      '"mail" ends with ".org"',
      '"url" holds URLs',
      '"uuid" holds UUIDs',
      '"json" holds JSON',
      '"born" holds dates like "%d.%m.%Y"',
      '"note" holds text',
    ],
  },
  'conditions across columns': {
    t: [
      'it may be empty',
      '"end" is above the column "start"',
      '"start" holds dates',
      '"copy" is the column "net" where "kind" is "copy"',
      '"tax" is always missing where "kind" is one of "gift", missing and "net" is below 5',
      '"net" is at least 0',
      '"net" is never missing in at least 80% of rows',
      'every row satisfies "net + tax * 2 = gross AND (tax <= net OR kind IN (\'odd\'))"',
      '"kind", "start" are unique together',
      'it has no duplicate rows',
    ],
  },
  order: {
    t: [
      '"meter" is one of "a", "b"',
      '"reading" never decreases ordered by "time" per "meter"',
      '"reading" is between 0 and 50',
      '"time" has no gaps over 1 hour ordered by "time" per "meter"',
      'the newest "time" is at most 1 day old',
    ],
  },
  measures: {
    t: [
      'it has between 5 and 40 rows',
      'it has at least 2 rows where "flag" is 1',
      'it has 7 columns',
      '"flag" is one of 0, 1',
      'the mean of "flag" is between 0.2 and 0.5',
      'the sum of "share" is 100',
      'the median of "x" is between 40 and 60',
      'the maximum of "x" is at least 5000',
      'the missing share of "x" is at most 0.2',
      'the standard deviation of "y" is between 1 and 20',
      'the 90th percentile of "y" is below 700',
      'the distinct count of "kind" is at least 3',
      '"n" decreases',
    ],
  },
  'sentences that leave little room': {
    t: [
      '"a" is below the column "b"',
      '"b" is below the column "c"',
      '"a" is at least 990',
      '"c" is at most 1000',
      'the key is "a", "b", "c"',
      '"shipped" is above the column "ordered"',
      '"ordered" holds dates',
      '"shipped" holds timestamps',
      '"code" matches "^[A-Z]+$"',
      'the length of "code" is 20',
      '"ends" matches "^(?i)[A-Z]"',
      '"ends" matches "\\d$"',
      '"gone" is missing',
      'the distinct count of "few" is at most 2',
    ],
  },
  references: {
    customers: ['the key is "id"', '"id" holds integers', 'it may be empty'],
    orders: ['"customer" is found in "id" of "customers"', '"customer" is never missing'],
    notes: ['it has as many rows as "orders"', '"text" is never blank'],
  },
};

export const testThatTablesMeetContracts = (numRuns) =>
  describe('the engine finds that generated tables meet their contracts, shrunk or not', () => {
    test.each(Object.entries(CONTRACTS))('%s', async (name, contracts) => {
      const zone = name === 'order' ? { 'time-zone': 'Asia/Tokyo' } : {};
      const { arbitrary, recipes, workspace, session } = await generator(contracts, zone);
      expect(recipes.flatMap(({ unsteered }) => unsteered.map(({ sentence }) => sentence))).toEqual(
        [],
      );
      const [smallest] = fc.check(
        fc.property(arbitrary, () => false),
        { seed: 2 },
      ).counterexample;
      for (const drafts of [smallest, ...fc.sample(arbitrary, { seed: 1, numRuns })]) {
        for (const draft of drafts) {
          const table = dataTableOf(draft);
          workspace.put(
            draft.name,
            session.fresh(await loadDataTable(session.engine, table, zone)),
          );
          const { outcomes } = await judge(workspace, draft.recipe.statements);
          const broken = outcomes
            .map(({ result }) => result)
            .filter(({ status }) => status === 'failed' || status === 'error');
          expect(broken, JSON.stringify(table)).toEqual([]);
        }
      }
    });
  });
