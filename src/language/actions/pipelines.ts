import { UserError } from '../../basics/user-error.js';
import { MODES } from '../../pipeline/record.js';
import { choice, dataTable, named, optional } from '../../sentences/slot.js';
import { type Action, defineAction } from '../action.js';

const runningPipeline = defineAction({
  topic: 'When',
  sentence: 'I run the pipeline {file}[ in {mode} mode][ with]',
  args: { file: named('file'), mode: optional(choice(MODES)), settings: optional(dataTable) },
  meaning:
    "Runs a pipeline and publishes nothing. A table with a source's name stands in for it, and each stage's output is a table named after the stage. `with:` takes a data table of variables and settings.",
  example: 'I run the pipeline "pipeline.yaml" in stream mode',
  async perform({ file, mode, settings = [] }, workspace) {
    const rows = settings.map(([name, value, ...more]) => {
      if (name === undefined || value === undefined || more.length > 0)
        throw new UserError('Each row of this data table needs two cells: a name, and its value.');
      return [name, value] as const;
    });
    const { tryPipeline } = await import('../pipeline-trial.js');
    await tryPipeline(workspace, workspace.path(file), mode ? [...rows, ['mode', mode]] : rows);
  },
});

export const PIPELINE_ACTIONS: readonly Action[] = [runningPipeline];
