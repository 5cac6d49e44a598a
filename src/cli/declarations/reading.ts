import {
  type AddCommand,
  addSettings,
  formatOption,
  repeatable,
  TABLE_SETTINGS,
} from '../command.js';

export function declareReading(add: AddCommand): void {
  const show = add(
    'show <source>',
    'Show how a source was read.',
    () => import('../commands/show.js'),
  )
    .option('--limit <N>', 'how many rows to show', '10')
    .option('--stats', "describe each column's values instead of showing rows")
    .addOption(formatOption('json'));
  addSettings(show, TABLE_SETTINGS);

  const sample = add(
    'sample <source>',
    'Cut a small fixture from real data, keeping its odd rows.',
    () => import('../commands/sample.js'),
  )
    .option('--rows <N>', 'how many rows to keep', '50')
    .option('--out <FILE>', 'where to write them (default: standard output, as CSV)')
    .option(
      '--table <NAME=SOURCE>',
      'another table, whose related rows go to NAME beside --out',
      repeatable,
    )
    .option(
      '--on <NAME.COLUMN=COLUMN>',
      "how a --table's column refers to the source's, where their names do not tell",
      repeatable,
    );
  addSettings(sample, [...TABLE_SETTINGS, 'seed']);
}
