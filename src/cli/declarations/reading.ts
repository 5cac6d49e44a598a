import { type AddCommand, addSettings, formatOption, TABLE_SETTINGS } from '../command.js';

export function declareReading(add: AddCommand): void {
  const show = add(
    'show <source>',
    'Show how a source was read.',
    () => import('../commands/show.js'),
  )
    .option('--limit <N>', 'how many rows to show', '10')
    .addOption(formatOption('json'));
  addSettings(show, TABLE_SETTINGS);
}
