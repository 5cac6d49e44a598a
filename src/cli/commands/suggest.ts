import type { Command } from 'commander';
import { basename } from 'node:path';
import { counted } from '../../basics/wording.js';
import { suggestContract } from '../../contracts/suggest/suggest-contract.js';
import { requireNoNotes } from '../../expectations/judge-block.js';
import { examinerFor } from '../../language/examiner.js';
import { withoutSecrets } from '../../project/secrets.js';
import { Workspace } from '../../project/workspace.js';
import { showCell } from '../../table/show-cell.js';
import { projectFor } from '../command.js';
import { print, tell } from '../terminal.js';
import { readSource, withSession } from '../with-session.js';

export async function run(command: Command): Promise<number> {
  const [source = ''] = command.args;
  const project = await projectFor(command);
  return withSession(project, {}, async (session) => {
    const table = await readSource(session, source, true);
    const notes = await table.notes();
    if (project.settings.strict) requireNoNotes(notes);
    const sections = await suggestContract(table, await examinerFor(new Workspace(session)));
    for (const note of withoutSecrets(project, notes)) tell('note', note);
    const lines = [
      `Feature: ${source === '-' ? 'A contract' : showCell(basename(source.replace(/\?.*/, '')))}`,
      `  Suggested from ${counted(await table.rowCount(), 'row')}. Keep what must hold, and tighten what you know better.`,
      ...sections.flatMap(({ name, sentences }) => [
        '',
        `  Scenario: ${name}`,
        ...sentences.map((sentence, index) => `    ${index === 0 ? 'Then' : 'And'} ${sentence}`),
      ]),
    ];
    print(withoutSecrets(project, `${lines.join('\n')}\n`));
    return 0;
  });
}
