import type { Command } from 'commander';
import { resolve } from 'node:path';
import { toJson } from '../../basics/atomic-write.js';
import { UserError } from '../../basics/user-error.js';
import type { Statement } from '../../expectations/definition.js';
import { mutate } from '../../generate/faults/mutate.js';
import { mutationLines, mutationPage } from '../../generate/faults/mutation-report.js';
import { examinerFor } from '../../language/examiner.js';
import { catalogueOf } from '../../language/load-catalogue.js';
import { readSuite, tableNameOf } from '../../language/suite.js';
import { withoutSecrets } from '../../project/secrets.js';
import { Workspace } from '../../project/workspace.js';
import { Decimal } from '../../table/decimal.js';
import { projectFor } from '../command.js';
import { namedSources } from '../named-sources.js';
import { colors, EXIT_CODES, print, tell } from '../terminal.js';
import { openRunFolder, readSource, withSession } from '../with-session.js';

interface Flags {
  suite?: string[];
  model?: string;
  table?: string[];
  minScore?: string;
  report?: boolean;
  format: 'text' | 'json';
}

function shareOf(given: string): Decimal {
  const [, number, percent] = /^(\d*\.?\d+)(%)?$/.exec(given) ?? [];
  const share = number === undefined ? undefined : new Decimal(number).div(percent ? 100 : 1);
  if (!share || share.gt(1))
    throw new UserError('--min-score takes a share from 0 to 1, such as 0.8 or 80%');
  return share;
}

export async function run(command: Command): Promise<number> {
  const {
    suite = [],
    model,
    table: others,
    minScore = '0',
    report,
    format,
  } = command.opts<Flags>();
  const [source = ''] = command.args;
  const least = shareOf(minScore);
  if (suite.length === 0)
    throw new UserError(
      'There is no contract to score. Give one with --suite, or start one with: rowproof suggest',
    );
  const project = await projectFor(command);
  return withSession(project, {}, async (session) => {
    const workspace = new Workspace(session);
    const examiner = await examinerFor(workspace);
    const ownName = tableNameOf(source);
    const catalogue = await catalogueOf(project);
    const statements: Statement[] = [];
    for (const path of suite.map((given) => resolve(given))) {
      statements.push(...(await readSuite(path, catalogue, { model, table: ownName })));
      session.inputs.add(path);
    }
    for (const [name, other] of namedSources(others))
      workspace.put(name, await readSource(session, other));
    const table = await readSource(session, source, true);
    if (!workspace.tables.has(ownName)) workspace.put(ownName, table);
    workspace.put('it', table);

    const result = withoutSecrets(project, await mutate({ table, statements, examiner }));
    const caught = result.faults.filter((fault) => fault.caught).length;
    const isEnough = least.times(result.faults.length).lte(caught);
    const status = isEnough ? (result.score < 1 ? 'warned' : 'passed') : 'failed';
    if (report) {
      const folder = openRunFolder(session);
      const page = mutationPage(
        withoutSecrets(project, source),
        status,
        result,
        await folder.manifest(),
      );
      await folder.finish(status, { 'results.json': toJson(result), 'index.html': page });
    }
    for (const note of result.notes) tell('note', note);
    print(format === 'json' ? toJson(result) : mutationLines(result, colors));
    if (!isEnough) tell('note', `The score is below --min-score ${minScore}.`);
    return EXIT_CODES[status];
  });
}
