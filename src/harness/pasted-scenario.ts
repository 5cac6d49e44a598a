import { dataTableLines } from '../generate/data-table.js';
import type { Written } from '../language/catalogue.js';
import { indented } from '../report/result-text.js';

export interface KeywordStep extends Written {
  readonly keyword: 'Given' | 'When' | 'Then';
}

/** The lines of a scenario with these steps, as a feature would hold them. */
export function scenarioText(name: string, steps: readonly KeywordStep[]): string[] {
  const lines = steps.flatMap(({ keyword, text, attachment }, index) => {
    const attached =
      typeof attachment === 'string'
        ? ['"""', ...attachment.replaceAll('"""', '\\"\\"\\"').split('\n'), '"""']
        : dataTableLines(attachment ?? []);
    return [
      `${keyword === steps[index - 1]?.keyword ? 'And' : keyword} ${text}`,
      ...indented(attached),
    ];
  });
  return [`Scenario: ${name}`, ...indented(lines)];
}
