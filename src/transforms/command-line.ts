import { UserError } from '../basics/user-error.js';

const WORD = /(?:[^\s"']+|"[^"]*"|'[^']*')+/g;
const SHELL_OPERATOR = /^(?:\|\|?|&&?|;|<|[12]?>>?|2>&1)$/;

/** A command's words. Quotes keep spaces together; a backslash is literal, as Windows paths need. */
export function wordsOf(command: string): string[] {
  if (command.replace(WORD, '').trim() !== '')
    throw new UserError('The command opens a quote that it does not close. Close it.');
  const words = command.match(WORD) ?? [];
  const operator = words.find((word) => SHELL_OPERATOR.test(word));
  if (operator !== undefined) {
    throw new UserError(
      `The command runs with no shell, so ${operator} would not work. Move that part into a script, and run the script.`,
    );
  }
  if (words.length === 0) throw new UserError('The command is empty. Name a program to run.');
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}
