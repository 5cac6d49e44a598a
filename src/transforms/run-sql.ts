import { suggestion } from '../basics/nearest.js';
import { asFields } from '../engines/duckdb/files.js';
import { nativeColumn } from '../engines/duckdb/native-column.js';
import type { Workspace } from '../project/workspace.js';
import { EngineError } from '../table/engine.js';
import { namedQuery, type Relation } from '../table/relation.js';
import type { TableHandle } from '../table/table.js';
import { enclosed, namedIn } from '../table/user-sql.js';
import { TransformFailure, timedOut } from './failure.js';
import { runOnce } from './run-once.js';

/** Runs a query that sees every named table, and the current one as `it`. `origin` says where it was written. */
export function runSql(
  workspace: Workspace,
  sql: string,
  origin = 'The SQL',
): Promise<TableHandle> {
  const { engine, zone, timeout } = workspace.session;
  const query = enclosed(sql);
  const visible = new Map([
    ...(workspace.tables.size > 0 ? [['it', workspace.current] as const] : []),
    ...workspace.tables,
  ]);
  const inputs = namedIn(
    sql,
    [...visible].map(([name, table]) => ({ name, table })),
  );
  const transform = { query, names: inputs.map(({ name }) => name) };
  return runOnce(
    workspace,
    transform,
    inputs.map(({ table }) => table),
    async (): Promise<Relation> => {
      const tables: string[] = [];
      for (const { name, table } of inputs) {
        const relation = await table.settled();
        namedIn(sql, relation.columns);
        tables.push(`${engine.dialect.name(name)} AS (${namedQuery(relation)})`);
      }
      const signal = AbortSignal.timeout(timeout);
      try {
        const { from } = await engine.store(
          `${tables.length > 0 ? `WITH ${tables.join(', ')} ` : ''}SELECT * FROM ${query} AS rp_t`,
          signal,
        );
        const described = await engine.describe(`SELECT * FROM ${from}`);
        const columns = described.map(({ name, type }, index) => {
          const column = nativeColumn(index, name, type, zone);
          return { ...column, computed: column.type === 'float' };
        });
        return {
          engine,
          from: asFields(from, columns.length),
          rowNumber: engine.dialect.rowNumber,
          columns,
          notes: [],
        };
      } catch (error) {
        if (signal.aborted) throw timedOut(origin, timeout);
        if (!(error instanceof EngineError)) throw error;
        const unknown = /^There is no table "(.*)"/.exec(error.message)?.[1];
        const hint =
          unknown === undefined
            ? ''
            : ` ${suggestion(unknown, [...workspace.tables.keys()], 'tables')}`;
        throw new TransformFailure(`${origin} failed. ${error.message}${hint}`, error.message);
      }
    },
  );
}
