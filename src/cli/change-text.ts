import { counted, listed, quoted } from '../basics/wording.js';
import { countRows } from '../diff/sides.js';
import type { Result } from '../expectations/result.js';
import { resultOfDiff } from '../expectations/table-match.js';
import { diffAsBefore } from '../golden/compare-golden.js';
import type { Change } from '../golden/pending.js';
import { harmless, indented } from '../report/result-text.js';
import { sampleLines } from '../report/sample-text.js';
import { SAMPLE_SIZE } from '../table/sample.js';
import { firstRows, selectAll } from '../table/selection.js';
import { colors } from './terminal.js';

const MOST_COLUMNS = 7;

/** A change to a golden, as the test that left it would show it. */
export async function changeLines(name: string, change: Change): Promise<string[]> {
  const { owner } = change.description;
  const { message, samples } = change.before
    ? await compared(change, change.before)
    : await introduced(change);
  const title = `${colors.bold(quoted(name))} ${change.before ? 'has changed' : 'is new'}`;
  return [
    owner === null ? title : `${title}   ${colors.dim(harmless(owner))}`,
    ...indented([...harmless(message).split('\n'), ...indented(sampleLines(samples))]),
    '',
  ];
}

type Shown = Pick<Result, 'message' | 'samples'>;

async function compared({ description, after }: Change, before: Change['after']): Promise<Shown> {
  const { key, pending } = description;
  const options = { ...pending, key: key.length > 0 ? key : undefined };
  return resultOfDiff('', (await diffAsBefore({ before, after }, options)).result);
}

async function introduced({ description, after }: Change): Promise<Shown> {
  const names = after.columns.map(({ name }) => name);
  const rows = await firstRows(selectAll(after, after.columns.slice(0, MOST_COLUMNS)), SAMPLE_SIZE);
  const count = (await countRows({ before: after, after })).after;
  const by = description.key.length > 0 ? `, by ${listed(description.key)}` : '';
  return {
    message: `${counted(count, 'row')} and ${counted(names.length, 'column')}${by}`,
    samples: rows.map((cells) => ({
      row: null,
      values: Object.fromEntries(cells.map((cell, index) => [names[index] ?? '', cell])),
    })),
  };
}
