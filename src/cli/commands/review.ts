import type { Command } from 'commander';
import { suggestion } from '../../basics/nearest.js';
import { UserError } from '../../basics/user-error.js';
import { counted, quoted } from '../../basics/wording.js';
import type { Description } from '../../golden/description.js';
import { type Golden, goldensIn, hasFiles } from '../../golden/golden-files.js';
import { exclusively, removeFiles } from '../../golden/golden-store.js';
import { acceptChange, readChange, rejectChange } from '../../golden/pending.js';
import { goldenFolder, isCi, type Project } from '../../project/project.js';
import { withoutSecrets } from '../../project/secrets.js';
import type { Session } from '../../project/session.js';
import { changeLines } from '../change-text.js';
import { projectFor } from '../command.js';
import { requireOutsideCi } from '../outside-ci.js';
import { EXIT_CODES, print, tell } from '../terminal.js';
import { withSession } from '../with-session.js';

interface Flags {
  accept?: string[];
  reject?: string[];
  prune?: boolean;
}

type Decision = 'accept' | 'reject' | 'skip';

export async function run(command: Command): Promise<number> {
  const { accept = [], reject = [], prune } = command.opts<Flags>();
  const project = await projectFor(command);
  const isTold = accept.length + reject.length > 0;
  if (isTold || prune) requireOutsideCi(project);
  const waiting = goldensIn(goldenFolder(project)).filter(({ pending }) => hasFiles(pending));
  const decisionFor = decisions(waiting, accept, reject);
  if (waiting.length === 0 && !prune) print(['No golden waits for review.']);

  const mayAsk = process.stdin.isTTY && process.stdout.isTTY && !isCi(project);
  const isListing = !isTold && !prune && !mayAsk && waiting.length > 0;
  let code = EXIT_CODES[isListing ? 'failed' : 'passed'];
  await withSession(project, {}, async (session) => {
    for (const [index, golden] of isTold || !prune ? waiting.entries() : []) {
      try {
        if (isTold) await carryOut(session, golden, decisionFor(golden));
        else await show(session, golden, mayAsk ? `${index + 1} of ${waiting.length}` : undefined);
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        tell('error', `${quoted(golden.name)} is left as it is. ${error.message}`);
        code = EXIT_CODES.error;
      }
    }
    return code;
  });
  if (isListing) {
    print([
      `${counted(waiting.length, 'change')} to review. Decide with --accept NAME or --reject NAME, or with all for the name.`,
    ]);
  }
  if (prune) await pruneGoldens(project);
  return code;
}

/** It refuses a slip before anything is changed. A name beats `all`. */
function decisions(
  waiting: readonly Golden[],
  accept: string[],
  reject: string[],
): (golden: Golden) => Decision {
  const names = waiting.map(({ name }) => name);
  const stray = [...accept, ...reject].find((name) => name !== 'all' && !names.includes(name));
  if (stray !== undefined) {
    const hint = names.length === 0 ? 'Run the tests first.' : suggestion(stray, names, 'changes');
    throw new UserError(`No change to ${quoted(stray)} waits for review. ${hint}`);
  }
  const both = accept.find((name) => reject.includes(name));
  if (both !== undefined)
    throw new UserError(`${quoted(both)} cannot be both accepted and rejected. Choose one.`);
  const said = (name: string): Decision | undefined =>
    accept.includes(name) ? 'accept' : reject.includes(name) ? 'reject' : undefined;
  return ({ name }) => said(name) ?? said('all') ?? 'skip';
}

async function carryOut(
  session: Session,
  golden: Golden,
  decision: Decision,
  seen?: Description,
): Promise<void> {
  if (decision === 'skip') return;
  await (decision === 'accept' ? acceptChange(session, golden, seen) : rejectChange(golden));
  print([`${decision}ed ${quoted(golden.name)}`]);
}

/** Given its `place` among the changes, it also asks what to do. */
async function show(session: Session, golden: Golden, place?: string): Promise<void> {
  const change = await readChange(session, golden);
  print(withoutSecrets(session.project, await changeLines(golden.name, change)));
  if (place === undefined) return;
  const { isCancel, select } = await import('@clack/prompts');
  const answer = await select<Decision>({
    message: `What of ${quoted(golden.name)}? (${place})`,
    // A stray Enter decides nothing.
    options: [
      { value: 'skip', label: 'Skip', hint: 'decide later' },
      { value: 'accept', label: 'Accept', hint: 'this is the golden from now on' },
      { value: 'reject', label: 'Reject', hint: 'discard the change' },
    ],
    output: process.stderr,
  });
  if (isCancel(answer)) process.exit(130);
  await carryOut(session, golden, answer, change.description);
  print(['']);
}

async function pruneGoldens(project: Project): Promise<void> {
  const [{ usageOf }, { catalogueOf }] = await Promise.all([
    import('../../harness/unused-goldens.js'),
    import('../../language/load-catalogue.js'),
  ]);
  const usages = await usageOf(
    goldensIn(goldenFolder(project)),
    project,
    await catalogueOf(project),
  );
  for (const { golden, use, reason } of usages) {
    if (use === 'unknown') tell('note', `${quoted(golden.name)} is kept: ${reason}`);
    if (use !== 'unused') continue;
    await exclusively(golden, async () => {
      await removeFiles(golden.pending);
      await removeFiles(golden.accepted);
    });
    print([`removed ${quoted(golden.name)}: ${reason}`]);
  }
  if (!usages.some(({ use }) => use === 'unused')) print(['No golden is known to be unused.']);
}
