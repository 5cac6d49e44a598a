import {
  type AddCommand,
  addSettings,
  formatOption,
  repeatable,
  TABLE_SETTINGS,
} from '../command.js';

const OTHER_TABLE = [
  '--table <NAME=SOURCE>',
  'another table that the contract names; repeatable',
  repeatable,
] as const;

export function declareContracts(add: AddCommand): void {
  const suggest = add(
    'suggest <source>',
    'Print a contract that a table meets.',
    () => import('../commands/suggest.js'),
  );
  addSettings(suggest, ['now', ...TABLE_SETTINGS]);

  const generate = add(
    'generate <contract>',
    'Write a table that meets a contract.',
    () => import('../commands/generate.js'),
  )
    .option('--rows <N>', 'how many rows (default: 100, or the nearest that the contract allows)')
    .option('--out <FILE>', 'the file to write (default: CSV on standard output)')
    .option(...OTHER_TABLE);
  addSettings(generate, ['seed', 'now', ...TABLE_SETTINGS]);

  const mutate = add(
    'mutate <source>',
    'Score a contract by the faults that it catches.',
    () => import('../commands/mutate.js'),
  )
    .option('--suite <FILE>', "a contract, or another tool's rules; repeatable", repeatable)
    .option('--model <NAME>', 'whose rules to take, from a file that describes several tables')
    .option(...OTHER_TABLE)
    .option('--min-score <SHARE>', 'fail below this score, such as 0.8 or 80%')
    .option('--report', 'record the run in the reports folder')
    .addOption(formatOption('json'));
  addSettings(mutate, ['reports-dir', 'seed', 'now', ...TABLE_SETTINGS]);
}
