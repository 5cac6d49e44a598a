import { expect } from 'vitest';
import { Catalogue } from '../src/language/catalogue.js';
import { judge } from '../src/language/check.js';
import { asContract, readRules, readSuite } from '../src/language/suite.js';
import { projectWith } from './in-process.js';

const catalogue = new Catalogue();

/**
 * The results of another tool's rules on the first of the tables, given by file name. It also
 * asserts that the contract which `import` prints has the same verdicts.
 */
export async function judgedBy(rules, tables, { settings = {}, ...choice } = {}) {
  const text = typeof rules === 'string' ? rules : JSON.stringify(rules, null, '\t');
  const project = projectWith({ ...tables, 'rules.yml': text }, { settings });
  for (const file of Object.keys(tables).reverse())
    project.workspace.put(file.replace(/\..*/, ''), await project.open(file));
  const resultsOf = async (file) => {
    const statements = await readSuite(project.path(file), catalogue, choice);
    return (await judge(project.workspace, statements)).outcomes.map(({ result }) => result);
  };
  const results = await resultsOf('rules.yml');
  const imported = asContract(await readRules(project.path('rules.yml'), choice), 'rules.yml');
  project.write({ 'imported.feature': imported });
  const verdicts = (list) => list.map(({ status, failing }) => [status, failing]);
  expect(verdicts(await resultsOf('imported.feature')).slice(0, -1)).toEqual(verdicts(results));
  return results;
}

/** `passed`, or the status with its count of failures or, for an error, its message. */
export function verdictOf({ status, failing, message }) {
  if (status === 'error') return `error: ${message}`;
  return status === 'passed' || !failing ? status : `${status} ${failing}`;
}
