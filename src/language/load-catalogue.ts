import { shownPath } from '../basics/file-errors.js';
import { UserError } from '../basics/user-error.js';
import { definitionIn } from '../expectations/define-expectation.js';
import type { Definition } from '../expectations/definition.js';
import { isPipelinePlugIn } from '../pipeline/plug-ins.js';
import type { Project } from '../project/project.js';
import { importModule } from '../project/user-module.js';
import { resolvePath } from '../project/variables.js';
import { Catalogue } from './catalogue.js';
import { offerContractReader } from './contract-reader.js';
import { readContract } from './contract.js';

const loaded = new WeakMap<Project, Promise<Catalogue>>();

/** The built-in sentences, and those of the project's plug-ins. */
export function catalogueOf(project: Project): Promise<Catalogue> {
  const catalogue = loaded.get(project) ?? load(project);
  loaded.set(project, catalogue);
  return catalogue;
}

async function load(project: Project): Promise<Catalogue> {
  const definitions: Definition[] = [];
  for (const path of (project.settings.plugins ?? []).map((given) => resolvePath(project, given))) {
    const exports = Object.values(await importModule(path));
    const found = new Set(exports.flat().flatMap((exported) => definitionIn(exported) ?? []));
    if (found.size === 0 && !exports.some(isPipelinePlugIn))
      throw new UserError(
        `The plug-in ${shownPath(path)} adds nothing. Export what defineExpectation, defineSource or defineTransform returns.`,
      );
    definitions.push(...found);
  }
  const catalogue = new Catalogue(definitions);
  offerContractReader(project, (path) => readContract(path, catalogue));
  for (const definition of definitions) {
    const read = catalogue.readStatement({ text: definition.example });
    if ('definition' in read && read.definition === definition) continue;
    const fault =
      'definition' in read
        ? 'is already another sentence. Word it differently'
        : 'does not fit it. Correct one of them';
    throw new UserError(`In the plug-in sentence "${definition.sentence}", the example ${fault}.`);
  }
  return catalogue;
}
