import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { shownPath } from '../basics/file-errors.js';
import { UserError } from '../basics/user-error.js';
import { quoted } from '../basics/wording.js';
import type { SteadyPart } from '../diff/steady-part.js';
import type { Project } from '../project/project.js';
import { withoutSecrets } from '../project/secrets.js';
import { namedSources } from './named-sources.js';

export interface PinFlags {
  table?: string[];
  in?: string;
  read?: string;
  seed?: string;
  now?: string;
}

/** The `Given` steps and, last, the `When` that say what the command line said. */
export function stepsFor(project: Project, flags: PinFlags, words: readonly string[]): string[] {
  if (flags.read !== undefined && flags.in === undefined) {
    throw new UserError(
      'A script that writes a fixed path runs in a copy of its folder. Name that folder with --in.',
    );
  }
  // On the command line a path starts at the working folder, and in a feature at the project's root.
  const fromRoot = (path: string): string =>
    existsSync(path) ? shownPath(resolve(path), project.root) : path;
  const isElsewhere = flags.in === undefined && process.cwd() !== project.root;
  const command = words.map((word, index) => {
    const isPath = isElsewhere && existsSync(word) && /[./\\]/.test(word);
    return asWord(isPath ? `${index === 0 ? './' : ''}${fromRoot(word)}` : word);
  });
  const steps = [
    ...(flags.seed === undefined ? [] : [`the seed is ${flags.seed}`]),
    ...(flags.now === undefined ? [] : [`the time is ${flags.now}`]),
    ...namedSources(flags.table).map(
      ([name, source]) => `the table ${quoted(name)} from ${quoted(fromRoot(source))}`,
    ),
    [
      `I run the command ${quoted(command.join(' '))}`,
      ...(flags.in === undefined ? [] : [`in a copy of ${quoted(fromRoot(flags.in))}`]),
      ...(flags.read === undefined ? [] : [`and read ${quoted(flags.read)}`]),
    ].join(' '),
  ];
  if (withoutSecrets(project, steps).join() !== steps.join()) {
    throw new UserError(
      "A secret would be written to the feature. Put it in the environment, and write '${NAME}' in its place.",
    );
  }
  return steps;
}

/** Quoted so that it is read back as this one word. */
function asWord(word: string): string {
  if (/^[^\s"'|&;<>]+$/.test(word) && !word.endsWith('\\')) return word;
  return word.replace(/[^']+|'+|^$/g, (part) => (part.startsWith("'") ? `"${part}"` : `'${part}'`));
}

export function featureText(
  name: string,
  steps: readonly string[],
  { key, ignore }: SteadyPart,
): string {
  const list = (word: string, names: readonly string[]): string =>
    names.length > 0 ? ` ${word} ${names.map(quoted).join(', ')}` : '';
  const keyword = (index: number): string =>
    index === steps.length - 1 ? 'When' : index === 0 ? 'Given' : 'And';
  const lines = [
    `Feature: ${name}`,
    '',
    '  Scenario: The output stays as it was pinned',
    ...steps.map((step, index) => `    ${keyword(index)} ${step}`),
    `    Then it matches the golden ${quoted(name)}${list('by', key)}${list('ignoring', ignore)}`,
  ];
  const broken = lines.find((line) => /[\r\n]/.test(line));
  if (broken === undefined) return `${lines.join('\n')}\n`;
  throw new UserError(
    `A step cannot hold a line break, as this one would. Move such code into a script, or rename such a column:\n${broken.trim()}`,
  );
}
