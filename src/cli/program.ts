import { Command, Option } from 'commander';
import { ownVersion } from '../project/built-file.js';
import { addSettings, formatOption, repeatable, TABLE_SETTINGS } from './command.js';

/** What each file in `commands/` exports. It gives the exit code. */
interface CommandModule {
  run(command: Command): Promise<number>;
}

const logOption = (): Option =>
  new Option('--log <FORMAT>', "also write the run's events to standard error").choices(['json']);

/** Every command and flag. A command's code is loaded only when it runs. */
export function buildProgram(
  onExit: (code: number) => void,
  writeOut: (text: string) => void,
): Command {
  const program = new Command('rowproof')
    .description('Test data, and the code that transforms it.')
    .version(ownVersion())
    .configureOutput({ writeOut })
    .showSuggestionAfterError()
    .exitOverride();
  const add = (usage: string, description: string, load: () => Promise<CommandModule>): Command => {
    const command = program
      .command(usage)
      .description(description)
      .showHelpAfterError(`For help: rowproof ${usage.replace(/ .*/, '')} --help`);
    return command.action(async () => {
      onExit(await (await load()).run(command));
    });
  };

  add(
    'init',
    'Write a small working project. Overwrites nothing.',
    () => import('./commands/init.js'),
  );

  const test = add('test [paths...]', 'Run features.', () => import('./commands/test.js'))
    .option(
      '--tags <EXPRESSION>',
      'only scenarios with these tags, such as "@fast and not @nightly"',
    )
    .option('--name <REGEX>', 'only scenarios whose name matches', repeatable)
    .option('--bail', 'stop after the first scenario that fails')
    .option('--update', 'accept missing and changed goldens')
    .addOption(formatOption('json', 'junit'))
    .addOption(logOption());
  addSettings(test, ['golden-dir', 'reports-dir', 'seed', 'timeout', ...TABLE_SETTINGS]);

  const check = add('check <source>', 'Check one table.', () => import('./commands/check.js'))
    .option('-e, --expect <SENTENCE>', 'a Then sentence; repeatable', repeatable)
    .option('--suite <FILE>', 'a contract; repeatable', repeatable)
    .option(
      '--table <NAME=SOURCE>',
      'another table that sentences may name; repeatable',
      repeatable,
    )
    .option('--now <TIME>', 'the time for freshness checks, such as 2025-06-10T15:00Z')
    .option('--valid-rows <FILE>', 'write the rows that break no rule')
    .option('--failing-rows <FILE>', 'write the other rows, each with its reasons')
    .option('--explain', 'print the SQL and run nothing')
    .option('--report', 'record the run in the reports folder')
    .addOption(formatOption('json', 'junit'))
    .addOption(logOption());
  addSettings(check, ['golden-dir', 'reports-dir', 'seed', 'timeout', ...TABLE_SETTINGS]);

  const show = add(
    'show <source>',
    'Show how a source was read.',
    () => import('./commands/show.js'),
  )
    .option('--limit <N>', 'how many rows to show', '10')
    .addOption(formatOption('json'));
  addSettings(show, TABLE_SETTINGS);

  add(
    'steps [word]',
    'List the sentences, each with an example.',
    () => import('./commands/steps.js'),
  ).addOption(formatOption('json'));

  return program;
}
