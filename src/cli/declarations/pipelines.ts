import { Option } from 'commander';
import { RUN_SETTINGS } from '../../pipeline/run-settings.js';
import {
  type AddCommand,
  addSettings,
  formatOption,
  logOption,
  repeatable,
  TABLE_SETTINGS,
} from '../command.js';

export function declarePipelines(add: AddCommand): void {
  const run = add(
    'run <pipeline>',
    'Run a pipeline, and publish its outputs.',
    () => import('../commands/run.js'),
  )
    .option(
      '--input <SOURCE>',
      'read this for the first source, or NAME=SOURCE; repeatable',
      repeatable,
    )
    .option('--output <FILE>', 'write the result here instead of the outputs; - prints JSON Lines')
    .option('--set <NAME=VALUE>', 'set a variable; repeatable', repeatable)
    .option('--until <STAGE>', 'preview: stop after this stage, and publish nothing')
    .option('--limit <N>', 'preview: show this many rows (default: 10)')
    .option('--resume', 'reuse the saved stages that are not stale')
    .option('--from <VALUE>', "backfill from this value of an incremental source's column")
    .option('--to <VALUE>', 'backfill up to this value, included')
    .option('--fit <FILE>', "use an earlier run's fit.json")
    .option('--refit', 'fit anew, instead of using the saved fit')
    .option('--corrections <FILE>', 'take in a corrected sheet of quarantined or held rows')
    .option('--author <NAME>', 'who made the corrections (default: the user)')
    .addOption(formatOption('json'))
    .addOption(logOption());
  for (const [name, schema] of Object.entries(RUN_SETTINGS)) {
    // This one is a reading option too, and is added with those.
    if (name === 'max-records') continue;
    const { argument, description } = schema.meta() as { argument?: string; description?: string };
    const flags = argument === undefined ? `--${name}` : `--${name} <${argument}>`;
    run.addOption(new Option(flags, description).helpGroup('Modes and limits:'));
  }
  addSettings(run, ['reports-dir', 'seed', 'now', 'timeout', ...TABLE_SETTINGS]);
}
