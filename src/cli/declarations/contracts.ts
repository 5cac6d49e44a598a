import { type AddCommand, addSettings, repeatable, TABLE_SETTINGS } from '../command.js';

const OTHER_TABLE = [
  '--table <NAME=SOURCE>',
  'another table that the contract names; repeatable',
  repeatable,
] as const;

export function declareContracts(add: AddCommand): void {
  const generate = add(
    'generate <contract>',
    'Write a table that meets a contract.',
    () => import('../commands/generate.js'),
  )
    .option('--rows <N>', 'how many rows (default: 100, or the nearest that the contract allows)')
    .option('--out <FILE>', 'the file to write (default: CSV on standard output)')
    .option(...OTHER_TABLE);
  addSettings(generate, ['seed', 'now', ...TABLE_SETTINGS]);
}
