import type { Workspace } from '../project/workspace.js';
import type { TableHandle } from '../table/table.js';
import { streamFunction } from './function-stream.js';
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
  return runOnce(workspace, {
    transform,
    inputs,
    mode: transform.chunkSize === undefined ? 'batch' : 'stream',
    async run() {
      const relations = await Promise.all(inputs.map((table) => table.settled()));
      return streamFunction(workspace, { ...transform, machine: workspace.machine }, relations);
    },
  });
}
