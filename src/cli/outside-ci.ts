import { UserError } from '../basics/user-error.js';
import { isCi, type Project } from '../project/project.js';

export function requireOutsideCi(project: Project): void {
  if (!isCi(project)) return;
  throw new UserError(
    'CI is set, so no golden is changed. Run this on your own machine, or use rowproof test --update.',
  );
}
