import { settingFor } from '../src/language/check.js';
import { loadPipeline } from '../src/pipeline/load-pipeline.js';
import { runPipeline } from '../src/pipeline/run-pipeline.js';
import { writeRunFiles } from '../src/pipeline/run-report.js';
import { runOptionsOf } from '../src/pipeline/run-settings.js';
import { opened } from '../src/pipeline/saved-table.js';
import { projectWith } from './in-process.js';

export const contract = (...sentences) =>
  `Feature: F\n  Scenario: S\n${sentences.map((each) => `    Then ${each}\n`).join('')}`;

/** A project whose `p.yaml` is this text or definition. A run's files go to `run/`. */
export function pipelineWith(definition, files = {}, more = {}) {
  const text = typeof definition === 'string' ? definition : JSON.stringify(definition);
  const project = projectWith({ 'p.yaml': text, ...files }, more);
  const { workspace, session } = project;
  const run = async (settings = {}, { set, ...options }: Record<string, never> | { set? } = {}) => {
    const pipeline = await loadPipeline(workspace, project.path('p.yaml'), set);
    const given = {
      ...runOptionsOf(settings),
      runId: crypto.randomUUID(),
      isTrial: false,
      ...options,
    };
    return runPipeline(pipeline, settingFor(workspace), given, async (ran) => {
      if (ran.setAside.length > 0) await writeRunFiles(session, ran, project.path('run'));
      const tables = {};
      for (const [name, table] of Object.entries(ran.tables))
        tables[name] = await session.fresh(opened(session.engine, table)).rows();
      return { ...ran.record, tables, reused: ran.record.stages.map(({ reused }) => reused) };
    });
  };
  return { ...project, run };
}
