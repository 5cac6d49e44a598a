import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { suggestion } from '../basics/nearest.js';
import { newScratchFolder } from '../basics/scratch.js';
import { computedRelation, withDatabase } from '../engines/duckdb/exchange.js';
import type { Machine } from '../hardware/machine.js';
import { builtFile } from '../project/built-file.js';
import type { Session } from '../project/session.js';
import type { Workspace } from '../project/workspace.js';
import type { Column } from '../table/column.js';
import { EngineError } from '../table/engine.js';
import type { Relation } from '../table/relation.js';
import { namedQuery } from '../table/relation.js';
import type { Sql } from '../table/sql.js';
import type { TableHandle } from '../table/table.js';
import { enclosed, namedIn, usesAny } from '../table/user-sql.js';
import { OverLimit, timedOut, TransformFailure } from './failure.js';
import type { ProcessUsage } from './process-meter.js';
import { currentFirst, runOnce } from './run-once.js';
import { runProgram } from './run-program.js';

/** A query, and the query behind each name that it uses. */
interface Job {
  readonly query: Sql;
  readonly tables: readonly { readonly name: Sql; readonly query: Sql }[];
  readonly origin: string;
}

/** Runs a query that sees every named table, and the current one as `it`. `origin` says where it was written. */
export function runSql(
  workspace: Workspace,
  sql: string,
  origin = 'The SQL',
): Promise<TableHandle> {
  const { session, machine } = workspace;
  const { engine, zone } = session;
  const query = enclosed(sql, workspace.fixedTime);
  const visible = new Map([
    ...(workspace.tables.size > 0 ? [['it', workspace.current] as const] : []),
    ...workspace.tables,
  ]);
  const used = namedIn(
    sql,
    [...visible].map(([name, table]) => ({ name, table })),
  );
  return runOnce(workspace, {
    transform: { query, names: used.map(({ name }) => name) },
    inputs: currentFirst(
      workspace,
      used.map(({ table }) => table),
    ),
    async run() {
      const tables = [];
      for (const { name, table } of used) {
        const relation = await table.settled();
        namedIn(sql, relation.columns);
        tables.push({ name: engine.dialect.name(name), query: namedQuery(relation) });
      }
      try {
        const { from, usage } = await (machine
          ? runOnMachine(session, { query, tables, origin }, machine)
          : runHere(session, { query, tables, origin }));
        const relation = await computedRelation(engine, from, zone);
        return {
          relation: withExactCopies(
            relation,
            sql,
            used.flatMap(({ table }) => table.relation.columns),
          ),
          usage,
        };
      } catch (error) {
        if (!(error instanceof EngineError)) throw error;
        const unknown = /^There is no table "(.*)"/.exec(error.message)?.[1];
        const hint =
          unknown === undefined
            ? ''
            : ` ${suggestion(unknown, [...workspace.tables.keys()], 'tables')}`;
        throw new TransformFailure(
          `${origin} failed. ${error.message}${hint}`,
          error.message.replace(/ Did you mean .*/, ''),
        );
      }
    },
  });
}

const SUMS =
  /over|\w*sum\w*|f?avg|\w*mean|product|std\w*|var\w*|co(?:rr|var\w*)|regr_\w*|sem|skewness|kurtosis\w*|entropy|summarize/;

/** A float that only passes through, in a query that sums nothing, is as exact as it was. */
function withExactCopies(relation: Relation, sql: string, inputs: readonly Column[]): Relation {
  if (usesAny(sql, SUMS)) return relation;
  const isCopy = ({ name }: Column): boolean =>
    inputs.some((input) => input.name === name && input.type === 'float' && !input.computed);
  return {
    ...relation,
    columns: relation.columns.map((column) =>
      isCopy(column) ? { ...column, computed: false } : column,
    ),
  };
}

function wholeQuery({ query, tables }: Pick<Job, 'query' | 'tables'>): Sql {
  const named = tables.map((table) => `${table.name} AS (${table.query})`);
  return `${named.length > 0 ? `WITH ${named.join(', ')} ` : ''}SELECT * FROM ${query} AS rp_t`;
}

interface Ran {
  readonly from: Sql;
  readonly usage?: ProcessUsage;
}

async function runHere({ engine, timeout }: Session, job: Job): Promise<Ran> {
  const signal = AbortSignal.timeout(timeout);
  return engine.store(wholeQuery(job), signal).catch((error: unknown) => {
    throw signal.aborted ? timedOut(job.origin, timeout) : error;
  });
}

/** The tables go to a child process, and the result comes back, in a database file. */
async function runOnMachine(
  { engine, timeout, project }: Session,
  { query, tables, origin }: Job,
  machine: Machine,
): Promise<Ran> {
  const scratch = newScratchFolder();
  const [database, queryFile] = [join(scratch, 'tables.duckdb'), join(scratch, 'query.sql')];
  try {
    await withDatabase(engine, database, async (name) => {
      for (const [index, table] of tables.entries())
        await engine.query(`CREATE TABLE ${name}.t${index} AS ${table.query}`);
    });
    writeFileSync(
      queryFile,
      wholeQuery({
        query,
        tables: tables.map(({ name }, index) => ({ name, query: `FROM rp_inputs.t${index}` })),
      }),
    );
    const words = [
      process.execPath,
      builtFile('src/transforms/sql-child'),
      database,
      queryFile,
      String(machine.memoryMb),
    ];
    const env = { ...project.env, TMPDIR: scratch, TEMP: scratch };
    const { usage } = await runProgram({
      words,
      cwd: process.cwd(),
      env,
      timeout,
      scratch,
      machine,
      subject: origin,
    }).catch((error: unknown) => {
      if (!(error instanceof TransformFailure) || error instanceof OverLimit) throw error;
      const [said = ''] = error.said.split('\n');
      throw said.includes('not enough memory')
        ? new OverLimit(origin, machine.memoryMb, 'it could not spill to disk')
        : new EngineError(said, 'query');
    });
    const { from } = await withDatabase(engine, database, (name) =>
      engine.store(`FROM ${name}.rp_result`),
    );
    return { from, usage };
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
