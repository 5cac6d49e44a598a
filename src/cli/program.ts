import { Command } from 'commander';
import { ownVersion } from '../project/built-file.js';
import type { AddCommand } from './command.js';
import { declareBench } from './declarations/bench.js';
import { declareContracts } from './declarations/contracts.js';
import { declarePipelines } from './declarations/pipelines.js';
import { declareReading } from './declarations/reading.js';
import { declareRegression } from './declarations/regression.js';
import { declareStarting } from './declarations/starting.js';
import { declareTesting } from './declarations/testing.js';

const DECLARATIONS: readonly ((add: AddCommand) => void)[] = [
  declareStarting,
  declareTesting,
  declareReading,
  declareRegression,
  declareContracts,
  declarePipelines,
  declareBench,
];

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
  const add: AddCommand = (usage, description, load) => {
    const command = program
      .command(usage)
      .description(description)
      .showHelpAfterError(`For help: rowproof ${usage.replace(/ .*/, '')} --help`);
    return command.action(async () => {
      onExit(await (await load()).run(command));
    });
  };
  for (const declare of DECLARATIONS) declare(add);
  return program;
}
