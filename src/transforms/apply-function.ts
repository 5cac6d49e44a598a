import { requireFile } from '../basics/file-errors.js';
import { UserError } from '../basics/user-error.js';
import { quoted } from '../basics/wording.js';
import type { Workspace } from '../project/workspace.js';
import { loadColumns } from '../sources/rows.js';
import { columnBatches } from '../table/read-columns.js';
import type { Relation } from '../table/relation.js';
import type { ColumnValues } from '../table/rows-from-columns.js';
import { selectAll } from '../table/selection.js';
import type { TableHandle } from '../table/table.js';
import { TransformFailure } from './failure.js';
import { FunctionProcess } from './function-process.js';
import { runOnce } from './run-once.js';

export interface FunctionTransform {
  readonly file: string;
  readonly name: string;
  readonly chunkSize?: number;
}

export function applyFunction(
  workspace: Workspace,
  transform: FunctionTransform,
  inputs: readonly TableHandle[],
): Promise<TableHandle> {
  const { session, seed, fixedTime } = workspace;
  requireFile(transform.file);
  session.inputs.add(transform.file);
  return runOnce(workspace, transform, inputs, async () => {
    const relations = await Promise.all(inputs.map((table) => table.settled()));
    const tables = await Promise.all(relations.map(copyOut));
    const reply = await FunctionProcess.of(session).call({
      ...transform,
      tables,
      seed,
      now: fixedTime?.getTime(),
    });
    if (reply.kind === 'unusable') throw new UserError(reply.message);
    if (reply.kind === 'threw') {
      throw new TransformFailure(
        `${quoted(transform.name)} threw${reply.place}: ${reply.said}`,
        reply.said,
      );
    }
    // A function sees instants, so a timestamp from a zone other than UTC comes back as one.
    const precedents = relations.flatMap(({ columns }) =>
      columns.map((column) => ({
        ...column,
        zoned: column.zoned === true || column.zone !== 'UTC',
      })),
    );
    return loadColumns(session.engine, reply.columns, session.zone, precedents);
  });
}

async function copyOut(relation: Relation): Promise<ColumnValues[][]> {
  const batches: ColumnValues[][] = [];
  for await (const batch of columnBatches(selectAll(relation))) batches.push(batch);
  return batches;
}
