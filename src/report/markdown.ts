import { type Status, worst } from '../basics/status.js';
import { thousands } from '../basics/wording.js';
import type { DiffResult } from '../diff/diff-result.js';
import type { CheckResult, Result } from '../expectations/result.js';
import type { ScenarioResult } from '../runs/test-result.js';
import { showCell } from '../table/show-cell.js';
import { failuresFirst, needsAttention, OUTCOMES } from './outcomes.js';
import { checkSummary, resultLines, scenarioLines, tally } from './result-text.js';

/** A comment on GitHub holds 65,536 characters. */
const ROOM = { table: 15_000, details: 40_000, notes: 5_000 };
const LONGEST_BLOCK = 8_000;

const longestTicks = (text: string): number =>
  (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);

/** Users' text is shown as code, the one place where nothing becomes a link, a mention or markup. */
function code(given: string): string {
  const text = showCell(given, { quote: given === '' });
  // Renderers disagree about a bar in a table's code span.
  if (/[|`]/.test(text))
    return `<code>${text.replace(/[!#-/:-@[-`{-~]/g, (mark) => `&#${mark.charCodeAt(0)};`)}</code>`;
  return `\`${text}\``;
}

function fenced(lines: readonly string[]): string {
  const whole = lines.join('\n').trimEnd();
  const text = whole.length > LONGEST_BLOCK ? `${whole.slice(0, LONGEST_BLOCK)}…` : whole;
  const fence = '`'.repeat(Math.max(3, longestTicks(text) + 1));
  return `${fence}text\n${text}\n${fence}`;
}

/** The first parts that fit, and a count of the others. */
function fitted(parts: readonly string[], room: number, between: string): string {
  let used = 0;
  const kept = parts.filter((part) => (used += part.length + between.length) <= room);
  const left = parts.length - kept.length;
  return kept.join(between) + (left > 0 ? `\n\n${thousands(left)} more not shown.` : '');
}

const row = (cells: readonly string[]): string => `| ${cells.join(' | ')} |`;
const outcome = (status: Status): string => `${OUTCOMES[status].mark} ${OUTCOMES[status].words}`;

function summary(
  heading: string,
  table: readonly (readonly string[])[],
  details: readonly (readonly string[])[],
  notes: readonly string[],
): string {
  const noted = [...new Set(notes)].map((note) => `- Note: ${code(note)}`);
  const parts = [
    `### ${heading}`,
    fitted(table.map(row), ROOM.table, '\n'),
    fitted(details.map(fenced), ROOM.details, '\n\n'),
    fitted(noted, ROOM.notes, '\n'),
  ];
  return `${parts.filter((part) => part !== '').join('\n\n')}\n`;
}

const countsOf = (result: Result): string[] =>
  [result.failing, result.passing, result.skipped].map((count) =>
    count === null ? '' : thousands(count),
  );

export function scenariosAsMarkdown(scenarios: readonly ScenarioResult[]): string {
  const sorted = failuresFirst(scenarios);
  const { mark } = OUTCOMES[worst(scenarios.map(({ status }) => status))];
  return summary(
    `${mark} ${tally('scenario', scenarios)}`,
    [
      ['Outcome', 'Scenario', 'Place'],
      ['---', '---', '---'],
      ...sorted.map((each) => [
        outcome(each.status),
        code(each.name),
        code(`${each.file}:${each.line}`),
      ]),
    ],
    sorted.filter(needsAttention).map((each) => scenarioLines(each)),
    scenarios.flatMap(({ notes }) => notes),
  );
}

export function checkAsMarkdown(source: string, result: CheckResult): string {
  const sorted = failuresFirst(result.results);
  return summary(
    `${OUTCOMES[result.status].mark} ${code(source)}: ${checkSummary(result)}`,
    [
      ['Outcome', 'Check', 'Failing', 'Passing', 'Skipped'],
      ['---', '---', '--:', '--:', '--:'],
      ...sorted.map((each) => [outcome(each.status), code(each.sentence), ...countsOf(each)]),
    ],
    sorted.filter(needsAttention).map((each) => resultLines(each)),
    result.notes,
  );
}

/** `result` is the comparison as the outcome of one sentence, which names the two sides. */
export function diffAsMarkdown(result: Result, { rows, notes }: DiffResult): string {
  return summary(
    `${OUTCOMES[result.status].mark} ${code(result.sentence)}`,
    [
      ['Rows changed', 'Added', 'Removed', 'The same'],
      ['--:', '--:', '--:', '--:'],
      [rows.changed, rows.added, rows.removed, rows.same].map(thousands),
    ],
    needsAttention(result) ? [resultLines(result)] : [],
    notes,
  );
}
