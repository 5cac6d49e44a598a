import { counted } from '../basics/wording.js';
import { describeDiff, type DiffResult } from '../diff/diff-result.js';
import type { Diff, DiffOptions } from '../diff/diff.js';
import { toTolerances } from '../sentences/inputs.js';
import { columns, flag, optional } from '../sentences/slot.js';
import { tolerances } from '../sentences/tolerances.js';
import type { Relation } from '../table/relation.js';
import { verdict } from './definition.js';
import type { ColumnName, Tolerances } from './method-types.js';
import { type Finding, type Study, study } from './probe.js';
import { bareResult, type Result } from './result.js';
import type { Scope } from './scope.js';

// What the sentences that compare whole tables share.

export const MATCH_OPTIONS = '[ by {key}][ {within}][ ignoring {ignore}][ {ordered}]';

export const matchSlots = {
  key: optional(columns),
  within: optional(tolerances),
  ignore: optional(columns),
  ordered: flag('in order'),
};

export interface MatchOptions {
  readonly key?: readonly ColumnName[];
  readonly within?: Tolerances;
  readonly ignore?: readonly string[];
  readonly ordered?: boolean;
}

export function matchArguments(
  options: MatchOptions = {},
): DiffOptions & { key?: readonly string[] } {
  return { ...options, within: toTolerances(options.within) };
}

/** A study of the whole table, with every type proven. */
export function studyWhole(scope: Scope, run: (relation: Relation) => Promise<Finding>): Study {
  scope.everyColumn();
  return study((_, { from, rowNumber }) =>
    run({ ...scope.relation, from, rowNumber, guess: undefined, costly: false }),
  );
}

export function judgeDiff({ result, rows }: Diff): Finding {
  const { status, message, failing, passing, samples, diff } = resultOfDiff('', result);
  return verdict(status === 'passed', message, {
    failing,
    passing,
    samples,
    diff,
    failingRows: failing > 0 ? rows : undefined,
  });
}

export function sameRows(count: number): string {
  return `${counted(count, 'row')} the same`;
}

/** A comparison of tables as the outcome of one sentence. */
export function resultOfDiff(
  sentence: string,
  diff: DiffResult,
): Result & { failing: number; passing: number } {
  const { added, removed, changed, moved, same } = diff.rows;
  const counts = { failing: added + removed + changed + moved, passing: same };
  if (diff.status === 'same')
    return { ...bareResult(sentence, 'passed', sameRows(same)), ...counts };
  const message = [describeDiff(diff), ...diff.notes].join('\n');
  return { ...bareResult(sentence, 'failed', message), ...counts, diff, samples: diff.samples };
}
