import { UserError } from '../basics/user-error.js';
import { thousands } from '../basics/wording.js';
import { define, verdict } from '../expectations/definition.js';
import { type Finding, study } from '../expectations/probe.js';
import type { Repeatable, Workspace } from '../project/workspace.js';
import { type Relation, ROW } from '../table/relation.js';
import { when as onlyWhere } from '../table/sql.js';
import type { TableHandle } from '../table/table.js';
import { lastWhenOf, repeat, stacked } from './last-when.js';
import { numbers, rowsAt, rowsBy } from './pick-rows.js';
import {
  disagrees,
  MOST_ROWS_TO_SHRINK,
  proofOf,
  shrinkRows,
  type Trial,
  trialOf,
} from './smallest-proof.js';

/** A function takes its chunks in one process. Anything else is started anew for each. */
const MOST_CHUNKS = { streamed: 20_000, restarted: 24 };

export const sameInChunks = define({
  topic: 'Regression',
  sentence: 'it is the same in chunks of any size',
  args: {},
  meaning:
    'The last `When` gives the same rows when its input comes in chunks. A failure shows the smallest input that proves it.',
  example: 'it is the same in chunks of any size',
  endings: 'table',
  plan(_, { workspace }) {
    const when = lastWhenOf(workspace);
    if (when.inputs.length === 0 && !when.takesChunks)
      throw new UserError('The last When takes no table, so there is nothing to cut into chunks.');
    return study(() => judgeChunks(workspace, when));
  },
});

async function judgeChunks(workspace: Workspace, when: Repeatable): Promise<Finding> {
  const [input] = when.inputs;
  const rowCount = await (input ?? when.result).rowCount();
  if (input && rowCount < 2)
    return { status: 'warned', message: 'the input has too few rows to cut into chunks' };
  const least = Math.max(
    Math.ceil(rowCount / MOST_CHUNKS[when.takesChunks ? 'streamed' : 'restarted']),
    1,
  );
  const sizes = [
    ...new Set([least, least + 1, least + 2, 7 * least, Math.ceil(rowCount / 2)]),
  ].filter((size) => size === least || (size > least && size < rowCount));
  const relation = await input?.settled();

  const inChunks = async (table: TableHandle | undefined, chunkSize: number): Promise<Relation> => {
    if (!input || !table) return repeat(when, { chunkSize });
    if (when.takesChunks) return repeat(when, { swap: [input, table], chunkSize });
    const parts: Relation[] = [];
    for (let start = 0, end = await table.rowCount(); start < end; start += chunkSize) {
      const chunk = await rowsBy(
        workspace,
        table.relation,
        onlyWhere(`${ROW} BETWEEN ${start + 1} AND ${start + chunkSize}`, ROW),
      );
      parts.push(await repeat(when, { swap: [input, chunk] }));
    }
    return stacked(workspace, parts);
  };
  const trial = (size: number, table?: Promise<TableHandle>): Trial =>
    trialOf(
      `in chunks of ${thousands(size)}`,
      async () =>
        input && table
          ? repeat(when, { swap: [input, await table], chunkSize: Number.MAX_SAFE_INTEGER })
          : when.result.settled(),
      async () => inChunks((await table) ?? input, size),
    );
  const trialOn =
    (source: Relation, size: number) =>
    (rows: readonly number[]): Trial =>
      // Fewer rows take smaller chunks, so that they are still cut somewhere.
      trial(Math.min(size, Math.ceil(rows.length / 2)), rowsAt(workspace, source, rows));

  for (const size of sizes) {
    if (!(await disagrees(trial(size)))) continue;
    if (!relation || rowCount > MOST_ROWS_TO_SHRINK) return proofOf(workspace, trial(size));
    const rows = await shrinkRows(numbers(1, rowCount), trialOn(relation, size));
    return proofOf(workspace, trialOn(relation, size)(rows), { relation, rows });
  }
  // Where single rows were too many to try, the first few are tried so.
  const head = numbers(1, Math.min(rowCount, MOST_CHUNKS.restarted / 2));
  if (relation && least > 1 && (await disagrees(trialOn(relation, 1)(head)))) {
    const rows = await shrinkRows(head, trialOn(relation, 1));
    return proofOf(workspace, trialOn(relation, 1)(rows), { relation, rows });
  }
  return verdict(true, `tried in chunks of ${sizes.map(thousands).join(', ')}`);
}
