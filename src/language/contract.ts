import { shownPath } from '../basics/file-errors.js';
import { readText } from '../basics/read-text.js';
import { messageOf, UserError } from '../basics/user-error.js';
import type { Statement } from '../expectations/definition.js';
import type { Catalogue } from './catalogue.js';
import { gherkinError, stepsOf, type WrittenStep } from './gherkin.js';

/** The steps of each scenario in a `.feature` file. */
export async function readScenarios(path: string): Promise<WrittenStep[][]> {
  const text = readText(path);
  const { AstBuilder, compile, GherkinClassicTokenMatcher, Parser } =
    await import('@cucumber/gherkin');
  let ids = 0;
  const newId = (): string => String(ids++);
  try {
    const document = new Parser(new AstBuilder(newId), new GherkinClassicTokenMatcher()).parse(
      text,
    );
    return compile(document, path, newId).map((pickle) => stepsOf(pickle, document, path));
  } catch (error) {
    throw gherkinError(path, messageOf(error));
  }
}

/** A contract is a `.feature` file whose scenarios hold only `Then` steps. */
export async function readContract(path: string, catalogue: Catalogue): Promise<Statement[]> {
  const steps = (await readScenarios(path)).flat();
  if (steps.length === 0)
    throw new UserError(
      `The contract ${shownPath(path)} has no sentences. Give it a Scenario with Then steps.`,
    );
  // A background's steps come with every scenario.
  const distinct = new Map(
    steps.map((step) => [JSON.stringify([step.place?.line, step.text, step.attachment]), step]),
  );
  return [...distinct.values()].map((step) => catalogue.readStatement(step));
}
