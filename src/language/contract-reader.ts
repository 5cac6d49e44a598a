// An action is part of the catalogue, and so cannot import it. One that reads contracts is handed the way here.
import type { Setting } from '../expectations/definition.js';
import type { Project } from '../project/project.js';
import type { Workspace } from '../project/workspace.js';

const readers = new WeakMap<Project, Setting['readContract']>();

export function offerContractReader(project: Project, read: Setting['readContract']): void {
  readers.set(project, read);
}

export function settingInAction(workspace: Workspace): Setting {
  const { project, inputs } = workspace.session;
  return {
    workspace,
    readContract(path) {
      const read = readers.get(project);
      if (!read) throw new Error("An action ran before its project's catalogue was loaded");
      inputs.add(path);
      return read(path);
    },
  };
}
