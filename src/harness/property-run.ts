import { UserError } from '../basics/user-error.js';
import { errorOutcome, type Outcome } from '../expectations/plan/outcome.js';
import type { Result } from '../expectations/result.js';
import { anyTableMeeting } from '../language/actions/generated.js';
import type { Catalogue } from '../language/catalogue.js';
import type { WrittenStep } from '../language/gherkin.js';
import type { Workspace } from '../project/workspace.js';
import { patternOf } from '../sentences/template.js';
import { ScenarioRun } from './scenario-run.js';

const GENERATING = new RegExp(
  `^\\s*${patternOf(anyTableMeeting.sentence, anyTableMeeting.args, false)}`,
  'i',
);

export function isGenerating({ text }: WrittenStep, catalogue: Catalogue): boolean {
  return GENERATING.test(text) && catalogue.isAction(text);
}

/** A scenario on generated tables. Its first step runs every try, and the others report what came of them. */
export class PropertyRun extends ScenarioRun {
  #hasRun = false;

  constructor(
    workspace: Workspace,
    catalogue: Catalogue,
    private readonly written: readonly WrittenStep[],
    keep: (outcome: Outcome) => Promise<Result>,
    private readonly name: string,
  ) {
    super(workspace, catalogue, written, keep);
  }

  override async next(): Promise<{ result?: Result; isAction: boolean }> {
    if (!this.#hasRun) {
      this.#hasRun = true;
      for (const [id, result] of await this.#runTries()) this.results.set(id, result);
    }
    return super.next();
  }

  async #runTries(): Promise<Iterable<[string, Result]>> {
    const { workspace, catalogue, written, keep, name } = this;
    const generating = written.filter((step) => isGenerating(step, catalogue));
    try {
      const foreign = written.find(({ text }) => !catalogue.knows(text));
      if (foreign)
        throw new UserError(
          `A scenario on generated tables takes only rowproof's sentences and those of plug-ins, and not: ${foreign.text}`,
        );
      // fast-check is slow to load, and most runs do not need it.
      const { tryScenario } = await import('./property-tries.js');
      return await tryScenario({ workspace, catalogue, steps: written, generating, keep, name });
    } catch (error) {
      const [{ id, text: sentence, place } = { id: '', text: '' }] = generating;
      return [
        [id, errorOutcome({ sentence, place, error }, error, workspace.session.project).result],
      ];
    }
  }
}
