import type { Command } from 'commander';
import { resolve } from 'node:path';
import { shownPath } from '../../basics/file-errors.js';
import { UserError } from '../../basics/user-error.js';
import { asContract, isContract, readRules } from '../../language/suite.js';
import { EXIT_CODES, print, tell } from '../terminal.js';

export async function run(command: Command): Promise<number> {
  const path = resolve(command.args[0] ?? '');
  if (isContract(path))
    throw new UserError(`${shownPath(path)} is a contract already. Give it to check --suite.`);
  const file = await readRules(path, command.opts<{ model?: string }>());
  print(asContract(file, path));
  const refused = file.rules.filter((rule) => 'fault' in rule);
  for (const { line, fault } of refused) tell('error', `${shownPath(path)}:${line}: ${fault}`);
  return EXIT_CODES[refused.length > 0 ? 'error' : 'passed'];
}
