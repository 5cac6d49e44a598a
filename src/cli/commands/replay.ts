import type { Command } from 'commander';
import { toJson } from '../../basics/atomic-write.js';
import { thousands } from '../../basics/wording.js';
import { withoutSecrets } from '../../project/secrets.js';
import { harmless, indented } from '../../report/result-text.js';
import { findRun } from '../../runs/recorded-run.js';
import { replay, type ReplayResult } from '../../runs/replay.js';
import { projectFor } from '../command.js';
import { colors, EXIT_CODES, print } from '../terminal.js';

const MOST_LINES = 20;

export async function run(command: Command): Promise<number> {
  const project = await projectFor(command);
  const result = withoutSecrets(
    project,
    await replay(project, findRun(project, command.args[0] ?? '')),
  );
  print(command.opts<{ format: string }>().format === 'json' ? toJson(result) : linesOf(result));
  return EXIT_CODES[result.status === 'same' ? 'passed' : 'failed'];
}

function linesOf({ status, runId, differences, changes }: ReplayResult): string[] {
  const list = (lines: readonly string[]): string[] =>
    indented([
      ...lines.slice(0, MOST_LINES).map(harmless),
      ...(lines.length > MOST_LINES ? [`and ${thousands(lines.length - MOST_LINES)} more`] : []),
    ]);
  const since = list(changes.map(({ kind, message }) => `${kind}: ${message}`));
  const isSame = status === 'same';
  const unexplained = [
    'No input, code, config or version has changed, so the results rest on something else:',
    'the environment, a file or a service that rowproof does not see, or a script that ignores ROWPROOF_SEED or ROWPROOF_NOW.',
  ];
  return [
    isSame
      ? `${colors.green('✓')} The results are the same`
      : `${colors.red('✗')} The results differ`,
    ...list(differences),
    ...(since.length > 0 ? [`Since ${runId}:`, ...since] : isSame ? [] : unexplained),
  ];
}
