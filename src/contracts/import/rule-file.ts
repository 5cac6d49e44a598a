import { isNode, LineCounter, parseDocument } from 'yaml';
import { shownPath } from '../../basics/file-errors.js';
import { readText } from '../../basics/read-text.js';
import { messageOf, UserError } from '../../basics/user-error.js';
import { listed, quoted } from '../../basics/wording.js';
import { parseOptions } from '../../project/settings.js';
import { dbt } from './dbt/schema-file.js';
import { greatExpectations } from './great-expectations/suite.js';
import { odcs } from './odcs/contract.js';
import type { Format, Model, Rule } from './rule.js';
import { tableSchema } from './table-schema/schema.js';

const FORMATS: readonly Format[] = [greatExpectations, odcs, dbt, tableSchema];

/** Which table's rules to take from a file that describes several. */
export interface ModelChoice {
  /** Asked for by name, so it must be there. */
  readonly model?: string;
  /** The checked table's own name. */
  readonly table?: string;
}

export interface RuleFile {
  readonly tool: string;
  readonly rules: readonly (Rule & { readonly line: number })[];
}

/** Integers that a float would round stay exact. */
const narrowed = (_: unknown, value: unknown): unknown =>
  typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : value;

/** Reads another tool's rules, from JSON or YAML. The file's keys tell which tool. */
export function readRuleFile(file: string, choice: ModelChoice): RuleFile {
  const shown = shownPath(file);
  const lineCounter = new LineCounter();
  const options = { lineCounter, prettyErrors: false, intAsBigInt: true, merge: true };
  const document = parseDocument(readText(file), options);
  const invalid = (line: number, why: string): UserError =>
    new UserError(
      `${shown}:${line}: this is not valid JSON or YAML. ${why}. Mend it there; a contract's name must end in .feature.`,
    );
  const [fault] = document.errors;
  if (fault) throw invalid(lineCounter.linePos(fault.pos[0]).line, fault.message);
  const lineOf = (path: readonly PropertyKey[]): number => {
    const node: unknown = document.getIn(path, true);
    if (isNode(node)) return lineCounter.linePos(node.range?.[0] ?? 0).line;
    return path.length > 0 ? lineOf(path.slice(0, -1)) : 1;
  };
  let data: Record<string, unknown>;
  try {
    data = { ...(document.toJS({ reviver: narrowed }) as object) };
  } catch (error) {
    throw invalid(1, messageOf(error));
  }
  const format = FORMATS.find((each) => each.recognises(data));
  if (!format)
    throw new UserError(
      `${shown} holds no rules that rowproof knows. Give a .feature file, a Great Expectations suite, a dbt schema.yml, a Table Schema or an ODCS v3 contract.`,
    );
  const models = format.models(data, (schema, given, path) =>
    parseOptions(schema, given, (keys) => `${shown}:${lineOf([...path, ...keys])}`),
  );
  const { rules } = chosen(models, choice, shown);
  const located = rules.map((rule) => ({ ...rule, line: lineOf(rule.path) }));
  return { tool: format.tool, rules: located.sort((a, b) => a.line - b.line) };
}

function chosen(models: readonly Model[], { model, table }: ModelChoice, shown: string): Model {
  const wanted = (model ?? table)?.toLowerCase();
  const named = models.filter(
    ({ names }) => names.length === 0 || names.some((name) => name.toLowerCase() === wanted),
  );
  const withRules = models.filter(({ rules }) => rules.length > 0);
  const [only, second] = named.length > 0 || model !== undefined ? named : withRules;
  if (only && !second && only.rules.length > 0) return only;
  if (withRules.length === 0)
    throw new UserError(`${shown} holds no rules, so nothing would be checked. Add some.`);
  const known = listed(withRules.map(({ names }) => names.at(-1) ?? ''));
  const fault = second ? 'several tables' : `${known}, and none for ${quoted(wanted ?? '')}`;
  throw new UserError(
    `${shown} has rules for ${second ? `${fault}: ${known}` : fault}. Choose one with --model NAME.`,
  );
}
