import type { Project } from '../project/project.js';
import { replayOf } from '../project/replaying.js';

/** In a replay, the project with the settings of the recorded run. */
export function withRecordedSettings(project: Project): Project {
  return { ...project, settings: replayOf(project)?.settings ?? project.settings };
}
