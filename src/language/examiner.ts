import type { Examiner } from '../contracts/proposal.js';
import type { Workspace } from '../project/workspace.js';
import { settingFor } from './check.js';
import { writeEndings } from './endings.js';
import { catalogueOf } from './load-catalogue.js';

export async function examinerFor(workspace: Workspace): Promise<Examiner> {
  const catalogue = await catalogueOf(workspace.session.project);
  return {
    ...settingFor(workspace),
    restate: (proposal) =>
      catalogue.readStatement({ text: proposal.sentence + writeEndings(proposal) }),
  };
}
