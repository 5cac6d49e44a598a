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

const LIMITS = ['chunk-size', 'batch-size', 'machine-memory', 'machine-cpu'] as const;

export function declareBench(add: AddCommand): void {
  const bench = add(
    'bench <pipeline>',
    "Measure a pipeline's speed, memory and growth. It publishes nothing.",
    () => import('../commands/bench.js'),
  )
    .option('--runs <N>', 'timed runs of each mode and size (default: 5)')
    .option('--jobs <N>', 'combinations of the sweep that run at a time (default: 1)')
    .option('--expect-rows <N>', 'project the time for this many rows (default: ten times as many)')
    .option(
      '--against <GIT_REF>',
      'instead of the suite, fail if it is slower than at this revision',
    )
    .option(
      '--max-slowdown <SHARE>',
      'with --against, the slowdown that does not matter (default: 10%)',
    )
    .option('--set <NAME=VALUE>', 'set a variable; repeatable', repeatable)
    .addOption(formatOption('json'))
    .addOption(logOption());
  for (const name of LIMITS) {
    const { argument, description } = RUN_SETTINGS[name].meta() as {
      argument: string;
      description: string;
    };
    bench.addOption(new Option(`--${name} <${argument}>`, description).helpGroup('Limits:'));
  }
  addSettings(bench, ['reports-dir', 'seed', 'now', 'timeout', ...TABLE_SETTINGS]);
}
