import { basename } from 'node:path';
import { UserError } from '../basics/user-error.js';
import { quoted } from '../basics/wording.js';
import type { ModelChoice, RuleFile } from '../contracts/import/rule-file.js';
import type { Translation } from '../contracts/import/rule.js';
import { mayBeEmpty } from '../expectations/catalogue/shape.js';
import type { Statement } from '../expectations/definition.js';
import type { Catalogue } from './catalogue.js';
import { readContract } from './contract.js';
import { writeEndings } from './endings.js';

/** A rule may list thousands of values. Past this, its result bears its name. */
const LONGEST_SHOWN = 500;

export const isContract = (path: string): boolean => /\.feature$/i.test(path);

/** The name that a source goes by: `orders` for `data/orders.csv.gz`. */
export const tableNameOf = (source: string): string => basename(source).replace(/\..*/, '');

export async function readRules(path: string, choice: ModelChoice): Promise<RuleFile> {
  const { readRuleFile } = await import('../contracts/import/rule-file.js');
  return readRuleFile(path, choice);
}

function stepOf(translation: Translation): string {
  const { text, query } = translation;
  return `${text}${writeEndings(translation)}${query === undefined ? '' : ':'}`;
}

/** Reads a contract, or another tool's rules as one statement each. */
export async function readSuite(
  path: string,
  catalogue: Catalogue,
  choice: ModelChoice = {},
): Promise<Statement[]> {
  if (isContract(path)) return readContract(path, catalogue);
  const { rules } = await readRules(path, choice);
  return rules.map((rule) => {
    const place = { file: path, line: rule.line };
    if ('fault' in rule) return { sentence: rule.name, error: new UserError(rule.fault), place };
    const { translation } = rule;
    const text = stepOf(translation);
    const statement = catalogue.readStatement({ text, attachment: translation.query, place });
    const isReadable = !translation.opaque && text.length <= LONGEST_SHOWN;
    return { ...statement, sentence: isReadable ? text : rule.name, mayBeEmpty: true };
  });
}

const oneLine = (text: string): string => text.replace(/\s*[\r\n]\s*/g, ' ');

function docString(text: string): string[] {
  const lines = text.split(/\r?\n/).map((line) => line.replace(/^(\s*)"""/, '$1\\"\\"\\"'));
  return ['"""', ...lines, '"""'].map((line) => `  ${line}`);
}

/**
 * A contract that means the same. A rule that cannot be carried over becomes a step that nothing
 * defines, so the contract cannot pass until a person has dealt with it.
 */
export function asContract({ tool, rules }: RuleFile, source: string): string {
  const steps = rules.flatMap((rule, index) => {
    const keyword = index === 0 ? 'Then' : 'And';
    if ('fault' in rule)
      return [
        `# ${oneLine(rule.fault)}`,
        `${keyword} someone rewrites ${quoted(oneLine(rule.name))}`,
      ];
    const { opaque, query } = rule.translation;
    return [
      ...(opaque ? [`# ${oneLine(rule.name)}`] : []),
      `${keyword} ${stepOf(rule.translation)}`,
      ...(query === undefined ? [] : docString(query)),
    ];
  });
  const ending = [
    `# In ${tool}, a rule for rows holds where there are none.`,
    `And ${mayBeEmpty.sentence}`,
  ];
  return [
    `Feature: ${oneLine(basename(source))}`,
    `  Scenario: Rules from ${tool}`,
    ...[...steps, ...ending].map((line) => `    ${line}`),
    '',
  ].join('\n');
}
