import { messageOf } from '../basics/user-error.js';
import type { TableHandle } from '../table/table.js';
import type { Setting, Statement } from './definition.js';
import { firstQueries } from './plan/measure-tasks.js';
import { everyTask, planTasks, type Task } from './plan/task.js';

/** The SQL that would measure these statements, with comments, and whether all could be planned. */
export async function explain(
  table: TableHandle,
  statements: readonly Statement[],
  setting: Setting,
): Promise<{ sql: string; ok: boolean }> {
  const tasks = everyTask(await planTasks(statements, table.relation, setting));
  const comment = (text: string): string => text.replace(/^/gm, '-- ');
  const queries = firstQueries(table.relation, tasks).map((query) =>
    [...query.tasks.map(({ statement }) => comment(statement.sentence)), `${query.sql};`].join(
      '\n',
    ),
  );
  const aside = ({ state }: Task): string | undefined => {
    if (state.kind === 'error') return `error: ${messageOf(state.error)}`;
    if (state.kind === 'study') return 'runs queries of its own, which depend on what it finds';
    return state.kind === undefined ? 'needs no query' : undefined;
  };
  const asides = tasks.flatMap((task) => {
    const said = aside(task);
    return said === undefined ? [] : [comment(`${task.statement.sentence}\n  ${said}`)];
  });
  return {
    sql: `${[...queries, ...asides].join('\n\n')}\n`,
    ok: tasks.every(({ state }) => state.kind !== 'error'),
  };
}
