import { Option } from 'commander';
import {
  type AddCommand,
  addSettings,
  formatOption,
  logOption,
  repeatable,
  TABLE_SETTINGS,
} from '../command.js';

export function declareRegression(add: AddCommand): void {
  const diff = add(
    'diff <before> <after>',
    'Compare two tables. Either may be git:REF:path.',
    () => import('../commands/diff.js'),
  )
    .addOption(
      new Option(
        '--key <COLUMNS>',
        'pair rows by these columns (default: look for a key)',
      ).argParser((value, earlier?: string[] | false) => [...(earlier || []), value]),
    )
    .option('--no-key', 'compare rows as a multiset: order is ignored, and copies count')
    .option('--within <TOLERANCE>', 'such as 0.01, 1% or price=0.01; repeatable', repeatable)
    .option('--ignore <COLUMNS>', 'leave these columns out', repeatable)
    .option('--ordered', 'the order of rows and columns counts')
    .option('--out <FILE>', 'write every difference')
    .option('--report', 'record the run in the reports folder')
    .addOption(formatOption('json', 'junit', 'markdown'))
    .addOption(logOption());
  addSettings(diff, ['reports-dir', ...TABLE_SETTINGS]);
}
