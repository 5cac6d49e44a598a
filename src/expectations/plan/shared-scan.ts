import { EngineError, type Scalar } from '../../table/engine.js';
import type { Relation } from '../../table/relation.js';
import { fulfil, type Request, type TaskRequest } from './request.js';

const isQueryFault = (error: unknown): boolean =>
  error instanceof EngineError && error.kind === 'query';

/**
 * Runs the tasks' requests in one scan with the planner's `own`, and gives the values of those. A
 * request that the engine refuses becomes its task's error, and the others go on.
 */
export async function scanTogether(
  relation: Relation,
  own: readonly Request[],
  requests: readonly TaskRequest[],
): Promise<Scalar[][]> {
  const attempt = async (some: readonly TaskRequest[]): Promise<Scalar[][]> => {
    const values = await fulfil(relation, [...own, ...some]);
    some.forEach((request, index) => {
      deliver(request, values[own.length + index] ?? []);
    });
    return values.slice(0, own.length);
  };
  try {
    return await attempt(requests);
  } catch (error) {
    if (!isQueryFault(error) || requests.length === 0) throw error;
  }
  // Most faults show without any rows, and cost no scan to find.
  const noRows = {
    ...relation,
    from: `(SELECT * FROM ${relation.from} AS rp_t LIMIT 0)`,
    rowNumber: '0',
  };
  const sound: TaskRequest[] = [];
  for (const request of requests) if (await runAlone(noRows, request)) sound.push(request);
  try {
    if (sound.length < requests.length) return await attempt(sound);
  } catch (error) {
    if (!isQueryFault(error)) throw error;
  }
  for (const request of sound) await scanAlone(relation, request);
  return attempt([]);
}

export async function scanAlone(relation: Relation, request: TaskRequest): Promise<void> {
  const values = await runAlone(relation, request);
  if (values) deliver(request, values);
}

async function runAlone(relation: Relation, request: TaskRequest): Promise<Scalar[] | undefined> {
  try {
    return (await fulfil(relation, [request]))[0];
  } catch (error) {
    if (!isQueryFault(error)) throw error;
    request.task.state = { kind: 'error', error };
    return undefined;
  }
}

function deliver(request: TaskRequest, values: readonly Scalar[]): void {
  try {
    request.take(values);
  } catch (error) {
    request.task.state = { kind: 'error', error };
  }
}
