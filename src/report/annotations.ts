import { resolve } from 'node:path';
import { shownPath } from '../basics/file-errors.js';
import type { Result } from '../expectations/result.js';
import { needsAttention } from './outcomes.js';
import { harmless, resultLines } from './result-text.js';

/** Results name files from the project's `root`, and GitHub from the root of the `repository`. */
interface Roots {
  readonly root: string;
  readonly repository: string;
}

const encoded = (text: string, marks: RegExp): string => text.replace(marks, encodeURIComponent);

function annotation(result: Result, { root, repository }: Roots): string {
  const { file, line, sentence, status } = result;
  const place = file && { file: shownPath(resolve(root, file), repository), line: line ?? 1 };
  const properties = Object.entries({ ...place, title: sentence }).map(
    ([name, value]) => `${name}=${encoded(harmless(String(value)), /[%\n:,]/g)}`,
  );
  const message = resultLines(result)
    .slice(1)
    .map((each) => each.slice(2));
  return `::${status === 'warned' ? 'warning' : 'error'} ${properties.join(',')}::${encoded(message.join('\n'), /[%\r\n]/g)}`;
}

/** GitHub Actions' commands that mark the line of each sentence that needs attention. */
export function annotationsOf(results: readonly Result[], roots: Roots): string[] {
  return [...new Set(results.filter(needsAttention).map((result) => annotation(result, roots)))];
}

/** Breaks up what GitHub Actions would obey as a command, with a space of no width. */
export function withoutCommands(text: string): string {
  return text.replace(/^(\s*:)(?=:)|(##)(?=\[)/gm, '$1$2\u200b');
}
