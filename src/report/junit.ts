import type { Status } from '../basics/status.js';
import type { CheckResult, Result } from '../expectations/result.js';
import type { ScenarioResult } from '../runs/test-result.js';
import { escapeCharacter } from '../table/show-cell.js';
import { troubleText } from './result-text.js';

interface TestCase {
  readonly suite: string;
  readonly name: string;
  readonly status: Status;
  readonly seconds?: number;
  readonly results: readonly Result[];
}

/** XML cannot hold most control characters or a lone surrogate, even as a reference. */
function xml(text: string): string {
  return text
    .replace(/[^\P{Cc}\n\t]|[\p{Cs}\ufffe\uffff]/gu, escapeCharacter)
    .replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

function totals(cases: readonly TestCase[]): string {
  const count = (status: Status): number => cases.filter((each) => each.status === status).length;
  return `tests="${cases.length}" failures="${count('failed')}" errors="${count('error')}" skipped="${count('skipped')}"`;
}

function caseXml({ suite, name, status, seconds = 0, results }: TestCase): string {
  const first = results.find((result) => result.status === status);
  const summary = `message="${xml(`${first?.sentence ?? ''}: ${first?.message.split('\n')[0] ?? ''}`)}"`;
  const detail = xml(troubleText(results));
  const inner = {
    passed: '',
    skipped: '<skipped/>',
    warned: `<system-out>${detail}</system-out>`,
    failed: `<failure ${summary}>${detail}</failure>`,
    error: `<error ${summary}>${detail}</error>`,
  }[status];
  return `    <testcase classname="${xml(suite)}" name="${xml(name)}" time="${seconds.toFixed(3)}">${inner}</testcase>`;
}

function junit(cases: readonly TestCase[]): string {
  const suites = [...new Set(cases.map(({ suite }) => suite))].flatMap((suite) => {
    const own = cases.filter((each) => each.suite === suite);
    return [
      `  <testsuite name="${xml(suite)}" ${totals(own)}>`,
      ...own.map(caseXml),
      '  </testsuite>',
    ];
  });
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites name="rowproof" ${totals(cases)}>`,
    ...suites,
    '</testsuites>',
    '',
  ].join('\n');
}

export function scenariosAsJunit(scenarios: readonly ScenarioResult[]): string {
  return junit(
    scenarios.map(({ file, steps, ...scenario }) => ({ ...scenario, suite: file, results: steps })),
  );
}

export function checkAsJunit(source: string, { results }: CheckResult): string {
  return junit(
    results.map((result) => ({
      suite: source,
      name: result.sentence,
      status: result.status,
      results: [result],
    })),
  );
}
