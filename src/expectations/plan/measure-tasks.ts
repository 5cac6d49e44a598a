import type { Column } from '../../table/column.js';
import type { Stored } from '../../table/engine.js';
import { type Relation, type Verification, viewOf } from '../../table/relation.js';
import type { Sql } from '../../table/sql.js';
import type { TableHandle } from '../../table/table.js';
import { queryFor, type Request, requestFor, type TaskRequest } from './request.js';
import { scanAlone, scanTogether } from './shared-scan.js';
import type { Task } from './task.js';

/** What became of a block's tasks. The row count is missing where a wrong guess voided them. */
export interface Measured {
  readonly rowCount?: number;
  /** Holds the columns used, where the source was too costly to scan more than once. */
  readonly staged?: Stored;
}

/** What the planner itself wants from the shared scan: the row count, and proof of any guess. */
function ownRequests(check?: Verification): Request[] {
  const rowCount = { columns: [], aggregates: ['count(*)'] };
  return check ? [rowCount, { ...check, also: check.select }] : [rowCount];
}

/** Whether a task can do with a share of one scan. */
function shares({ state }: Task, { costly }: Relation): boolean {
  if (state.kind === 'measure') return costly === true || state.heavy !== true;
  return state.kind === 'rows' && state.apart !== true;
}

function requestsOf(tasks: readonly Task[], relation: Relation): TaskRequest[] {
  return tasks.flatMap((task, index) => {
    const { state } = task;
    return state.kind === 'rows' || state.kind === 'measure'
      ? [requestFor(task, state, relation, index)]
      : [];
  });
}

/** The columns that the tasks use, and the first, by which samples tell rows apart. */
function columnsOf(tasks: readonly Task[], relation: Relation): Column[] {
  return [...relation.columns.slice(0, 1), ...tasks.flatMap(({ scope }) => [...scope.used])];
}

/**
 * Takes every task as far as counts. All that can share a scan do, and that scan also verifies any
 * guessed types. Where some cannot and scans are costly, one scan stores the columns used.
 */
export async function measureTasks(table: TableHandle, tasks: readonly Task[]): Promise<Measured> {
  const { relation } = table;
  const { engine } = relation;
  const columns = columnsOf(tasks, relation);
  const check = relation.guess?.verify(columns);
  const needsMore = tasks.some(
    ({ state }) => state.kind === 'study' || (state.kind === 'rows' && state.apart),
  );
  const fields = new Set([...columns, ...(check?.columns ?? [])].map(({ field }) => field));
  const staged =
    relation.costly && needsMore
      ? await engine.store(`SELECT ${[...fields].join(', ')} FROM ${relation.from} AS rp_t`)
      : undefined;
  const source: Relation = staged
    ? { ...relation, from: staged.from, rowNumber: staged.rowNumber, costly: false }
    : relation;

  const sharing = requestsOf(
    tasks.filter((task) => shares(task, source)),
    source,
  );
  const [[rowCount] = [], found = []] = await scanTogether(source, ownRequests(check), sharing);
  if (check) {
    const { relation: proven, held } = await check.conclude(found);
    table.relation = proven;
    if (!held) return { staged };
  }
  for (const task of tasks) await finish(task, source);
  return { rowCount: Number(rowCount), staged };
}

/** A measure or a study may conclude in a rule for each row, which then has to be counted. */
async function finish(task: Task, source: Relation): Promise<void> {
  const { scope, state } = task;
  if (state.kind === 'study') {
    const from = viewOf(source, scope.used, { numbered: true, also: scope.exposed });
    task.state = await state
      .run(from, source)
      .catch((error: unknown) => ({ kind: 'error', error }) as const);
  } else {
    const [request] = requestsOf([task], source);
    if (!request) return;
    await scanAlone(source, request);
  }
  await finish(task, source);
}

/** The first queries that `measureTasks` would run. */
export function firstQueries(
  relation: Relation,
  tasks: readonly Task[],
): { tasks: Task[]; sql: Sql }[] {
  const check = relation.guess?.verify(columnsOf(tasks, relation));
  const sharing = tasks.filter((task) => shares(task, relation));
  const others = requestsOf(
    tasks.filter((task) => !sharing.includes(task)),
    relation,
  );
  return [
    {
      tasks: sharing,
      sql: queryFor(relation, [...ownRequests(check), ...requestsOf(sharing, relation)]),
    },
    ...others.map((request) => ({ tasks: [request.task], sql: queryFor(relation, [request]) })),
  ];
}
