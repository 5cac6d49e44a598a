import { counted } from '../basics/wording.js';
import { describeDiff } from '../diff/diff-result.js';
import { verdict } from '../expectations/definition.js';
import type { Finding } from '../expectations/probe.js';
import type { Workspace } from '../project/workspace.js';
import { masked } from '../table/mask.js';
import type { Relation } from '../table/relation.js';
import { firstRows, selectAll } from '../table/selection.js';
import { TransformFailure } from '../transforms/failure.js';
import { compareRuns, runsDiffer } from './last-when.js';
import { rowsAt } from './pick-rows.js';

/** Two runs that should agree. */
export interface Trial {
  /** How the second differs from the first, as in `in chunks of 1`. */
  readonly how: string;
  readonly runs: () => Promise<readonly [Relation, Relation]>;
}

/** Shrinking is bounded by runs, and not by time, so that it ends the same way on any machine. */
const MOST_TRIALS = 150;
export const MOST_ROWS_TO_SHRINK = 20_000;
const MOST_ROWS_SHOWN = 20;

/** A transform that throws on one of the two runs does not give the same on both. */
export async function disagrees({ runs }: Trial): Promise<boolean> {
  try {
    return await runsDiffer(...(await runs()));
  } catch (error) {
    if (error instanceof SecondRunFailed) return true;
    if (error instanceof TransformFailure) return false;
    throw error;
  }
}

class SecondRunFailed extends Error {}

export function trialOf(
  how: string,
  first: () => Promise<Relation>,
  second: () => Promise<Relation>,
): Trial {
  const runs = async (): Promise<[Relation, Relation]> => [
    await first(),
    await second().catch((error: unknown) => {
      throw error instanceof TransformFailure ? new SecondRunFailed(error.message) : error;
    }),
  ];
  return { how, runs };
}

/** The fewest of these rows on which a trial still disagrees, as far as fast-check can shrink them. */
export async function shrinkRows(
  rows: readonly number[],
  trialOn: (rows: readonly number[]) => Trial,
): Promise<readonly number[]> {
  const fc = await import('fast-check');
  const tried = new Map<string, boolean>();
  const fails = async (some: readonly number[]): Promise<boolean> => {
    const known =
      tried.get(some.join()) ?? (tried.size < MOST_TRIALS && (await disagrees(trialOn(some))));
    if (tried.size < MOST_TRIALS) tried.set(some.join(), known);
    return known;
  };
  // fast-check drops rows from the front in halves, but from the back one at a time. So it gets them both ways round.
  let smallest = [...rows];
  for (const turn of [
    (list: number[]): number[] => list.toReversed(),
    (list: number[]): number[] => list,
  ]) {
    const property = fc.asyncProperty(
      fc.subarray(turn(smallest), { minLength: 1 }),
      async (some) => (tried.size < MOST_TRIALS ? !(await fails(turn(some))) : fc.pre(false)),
    );
    const { counterexample } = await fc.check(property, {
      examples: [[turn(smallest)]],
      numRuns: 1,
      seed: 0,
      maxSkipsPerRun: 0,
    });
    smallest = counterexample?.[0] ? turn(counterexample[0]) : smallest;
  }
  return smallest;
}

/** The finding for a trial that disagrees, with its input where that is known row by row. */
export async function proofOf(
  workspace: Workspace,
  trial: Trial,
  input?: { relation: Relation; rows: readonly number[] },
): Promise<Finding> {
  const what = await trial.runs().then(
    async (runs) => describeDiff((await compareRuns(...runs)).result),
    (error: unknown) =>
      error instanceof SecondRunFailed ? error.message : Promise.reject(error as Error),
  );
  if (!input) return verdict(false, `it differs ${trial.how}: ${what}`);
  const failingRows = masked(
    selectAll((await rowsAt(workspace, input.relation, input.rows)).relation),
  );
  const samples = (await firstRows(failingRows, MOST_ROWS_SHOWN)).map((cells, at) => ({
    row: input.rows[at] ?? null,
    values: Object.fromEntries(
      failingRows.columns.map(({ name }, index) => [name, cells[index] ?? null]),
    ),
  }));
  const message = `it differs ${trial.how}: ${what}\nthe smallest input found that shows it has ${counted(input.rows.length, 'row')}:`;
  return verdict(false, message, { failing: input.rows.length, samples, failingRows });
}
