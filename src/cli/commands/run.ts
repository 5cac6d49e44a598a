import type { Command } from 'commander';
import { createReadStream, rmSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join, resolve } from 'node:path';
import { z } from 'zod';
import { toJson } from '../../basics/atomic-write.js';
import { shownPath } from '../../basics/file-errors.js';
import { newScratchFolder } from '../../basics/scratch.js';
import { UserError } from '../../basics/user-error.js';
import { quoted } from '../../basics/wording.js';
import { bareResult } from '../../expectations/result.js';
import { settingFor } from '../../language/check.js';
import { loadPipeline } from '../../pipeline/load-pipeline.js';
import { type Pipeline, resultOf } from '../../pipeline/pipeline.js';
import type { PipelineRecord } from '../../pipeline/record.js';
import { until, withInputs, withOutput } from '../../pipeline/redirect.js';
import { type PipelineOptions, type Ran, runPipeline } from '../../pipeline/run-pipeline.js';
import { recordLines, recordPage, writeRunFiles } from '../../pipeline/run-report.js';
import {
  engineBytesOn,
  RUN_SETTINGS,
  runOptionsOf,
  type RunSettings,
  runSettingsSchema,
} from '../../pipeline/run-settings.js';
import { opened } from '../../pipeline/saved-table.js';
import { maskOf } from '../../project/mask.js';
import { reportsFolder } from '../../project/project.js';
import type { Session } from '../../project/session.js';
import { parseOptions } from '../../project/settings.js';
import { Workspace } from '../../project/workspace.js';
import { grid } from '../../report/grid.js';
import { checkAsJunit } from '../../report/junit.js';
import { harmless, resultLines } from '../../report/result-text.js';
import type { RunFolder } from '../../runs/run-folder.js';
import { requireFormat, writeFile } from '../../sources/write-file.js';
import { masked } from '../../table/mask.js';
import type { Relation } from '../../table/relation.js';
import { firstRows, selectAll } from '../../table/selection.js';
import { showCell } from '../../table/show-cell.js';
import { countFrom } from '../../transforms/stock/options.js';
import { projectFor } from '../command.js';
import { runProgress } from '../run-progress.js';
import { colors, EXIT_CODES, flushed, print, tell } from '../terminal.js';
import { openRunFolder, withSession } from '../with-session.js';

interface Flags {
  input?: string[];
  output?: string;
  set?: string[];
  until?: string;
  limit?: string;
  resume?: boolean;
  from?: string;
  to?: string;
  fit?: string;
  refit?: boolean;
  corrections?: string;
  author?: string;
  format: 'text' | 'json';
  log?: string;
}

const PREVIEW_ROWS = 10;

export async function run(command: Command): Promise<number> {
  const flags = command.opts<Flags>();
  const project = await projectFor(command);
  const given = settingsOf(command);
  const isPreview = flags.until !== undefined || flags.limit !== undefined;
  const { limit } = parseOptions(
    z.object({ limit: countFrom(1).default(PREVIEW_ROWS) }),
    flags,
    () => '--limit',
  );
  if (isPreview && flags.output !== undefined)
    throw new UserError('A preview writes nothing. Leave out --output, or --until and --limit.');
  const onMachine =
    given['machine-memory'] === undefined
      ? {}
      : { memory: engineBytesOn(given['machine-memory']), threads: 1 };
  return withSession(
    { ...project, settings: { ...onMachine, ...project.settings } },
    {},
    async (session) => {
      const workspace = new Workspace(session);
      const printed = flags.output === '-' ? join(newScratchFolder(), 'result.jsonl') : undefined;
      const pipeline = redirected(
        await loadPipeline(workspace, resolve(command.args[0] ?? ''), variablesOf(flags)),
        flags,
        printed,
      );
      const settings = runOptionsOf({
        'max-records': project.settings['max-records'],
        ...pipeline.settings,
        ...given,
      });
      // Rows that must be audited or stamped first cannot be printed as they come.
      const printsLive =
        printed !== undefined &&
        settings.mode !== 'batch' &&
        pipeline.sources.some(({ live }) => live) &&
        !pipeline.outputs.some(({ contract, stamp }) => contract ?? stamp);
      const [folder, progress] = [openRunFolder(session, flags.log), runProgress()];
      const options: PipelineOptions = {
        ...settings,
        runId: folder.runId,
        isTrial: isPreview,
        readsState: true,
        isRedirected: flags.output !== undefined,
        resume: flags.resume,
        refit: flags.refit,
        from: flags.from,
        to: flags.to,
        corrections:
          flags.corrections === undefined
            ? undefined
            : { sheet: resolve(flags.corrections), author: flags.author ?? userInfo().username },
        onWait: () =>
          tell(
            'note',
            `Another run of ${quoted(pipeline.name)} is under way. Waiting for it to end.`,
          ),
        onProgress: progress.show,
        onStage: (stage) => folder.log('stage finished', { ...stage, completeness: undefined }),
        onLiveRows: printsLive ? printRows : undefined,
      };
      return runPipeline(pipeline, settingFor(workspace), options, async (ran) => {
        progress.stop();
        const { record } = ran;
        const result = record.message === undefined ? ran.tables[resultOf(pipeline)] : undefined;
        if (result && !isPreview)
          session.results.push({ table: session.fresh(opened(session.engine, result)) });
        const shown = printed === undefined ? record : { ...record, outputs: [] };
        const sheets = await keepRecord(session, { ...ran, record: shown }, folder);
        if (result && printed !== undefined && !printsLive) await printFile(printed);
        const preview =
          result && isPreview
            ? await previewOf(masked(opened(session.engine, result), maskOf(project)), limit)
            : undefined;
        const lines = [
          ...troubleLines(record),
          ...recordLines(shown),
          ...sheets,
          ...(preview
            ? grid([
                preview.columns,
                ...preview.rows.map((row) => row.map((cell) => showCell(cell))),
              ])
            : []),
        ];
        const text = flags.format === 'json' ? toJson({ ...shown, preview }) : lines;
        if (printed === undefined) print(text);
        else
          process.stderr.write(harmless(typeof text === 'string' ? text : `${text.join('\n')}\n`));
        for (const note of record.notes) tell('note', note);
        if (record.message !== undefined) tell('error', record.message);
        return EXIT_CODES[record.status];
      }).finally(progress.stop);
    },
  );
}

function settingsOf(command: Command): RunSettings {
  const given = command.options.flatMap((option) => {
    const [name, value] = [
      option.name(),
      command.getOptionValue(option.attributeName()) as unknown,
    ];
    return name in RUN_SETTINGS && value !== undefined ? [[name, value]] : [];
  });
  return parseOptions(runSettingsSchema, Object.fromEntries(given), ([key]) => `--${String(key)}`);
}

function variablesOf({ set = [] }: Flags): Record<string, string> {
  const pairs = set.map((pair) => {
    const [, name, value = ''] = /^([^=]+)=([^]*)$/.exec(pair) ?? [];
    if (name === undefined)
      throw new UserError('--set needs a name and a value, as in --set threshold=0.5.');
    return [name, value] as const;
  });
  return Object.fromEntries(pairs);
}

function redirected(loaded: Pipeline, flags: Flags, printed?: string): Pipeline {
  const { input = [], fit, output, limit } = flags;
  const pipeline = {
    ...withInputs(loaded, input, resolve),
    fit: fit === undefined ? loaded.fit : resolve(fit),
  };
  if (flags.until !== undefined || limit !== undefined)
    return until(pipeline, flags.until ?? resultOf(pipeline));
  if (output === undefined) return pipeline;
  const to = printed ?? resolve(output);
  requireFormat(to);
  return withOutput(pipeline, to);
}

/** What the gates found, where the run went on in spite of it. */
function troubleLines({ gates, message }: PipelineRecord): string[] {
  const lines = gates.flatMap(({ results }) =>
    results
      .filter(({ status }) => status !== 'passed')
      .flatMap((result) => resultLines(result, colors)),
  );
  return lines.length > 0 && !message?.includes('\n') ? [...lines, ''] : [];
}

/** Fills the run's folder, and gives a line for each sheet in it. */
async function keepRecord(session: Session, ran: Ran, folder: RunFolder): Promise<string[]> {
  const { record } = ran;
  const reports = reportsFolder(session.project);
  const sheets = await writeRunFiles(session, ran, join(reports, folder.runId));
  const results = [bareResult(`run ${record.pipeline}`, record.status, record.message)];
  await folder.finish(record.status, {
    'results.json': toJson(record),
    'junit.xml': checkAsJunit(record.pipeline, {
      formatVersion: 1,
      status: record.status,
      rowCount: record.stages.at(-1)?.rowsOut ?? 0,
      notes: record.notes,
      results,
    }),
    'index.html': await recordPage(record, await folder.manifest()),
  });
  return sheets.map(
    (sheet) =>
      `to review: ${shownPath(join(reports, 'latest', sheet))} (feed it back with --corrections)`,
  );
}

async function previewOf(
  table: Relation,
  limit: number,
): Promise<{ columns: string[]; rows: (string | null)[][] }> {
  return {
    columns: table.columns.map(({ name }) => name),
    rows: await firstRows(selectAll(table), limit),
  };
}

async function printFile(path: string): Promise<void> {
  for await (const text of createReadStream(path, 'utf8')) {
    print(text as string);
    await flushed();
  }
}

async function printRows(rows: Relation): Promise<void> {
  const folder = newScratchFolder();
  await writeFile(selectAll(rows), join(folder, 'rows.jsonl'), 'program');
  await printFile(join(folder, 'rows.jsonl'));
  rmSync(folder, { recursive: true });
}
