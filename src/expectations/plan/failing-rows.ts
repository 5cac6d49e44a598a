import type { Column } from '../../table/column.js';
import { type Relation, ROW, viewOf } from '../../table/relation.js';
import { type Sample, SAMPLE_SIZE } from '../../table/sample.js';
import { derivedColumn, firstRows, freeName, type Selection } from '../../table/selection.js';
import { any, type Sql } from '../../table/sql.js';
import { verdictOf } from './request.js';
import type { Counted, Task } from './task.js';

export type CountedTask = Task & { readonly state: Counted };

export interface Evidence {
  readonly samples: Sample[];
  readonly failingRows: Selection;
}

/** Up to this many failing rows are worth keeping, to spare a costly source further scans. */
const MOST_KEPT = 100_000;
const MOST_SHOWN_COLUMNS = 8;

export const okName = (index: number): Sql => `rp_ok${index}`;
export const reasonName = (index: number): Sql => `rp_reason${index}`;

/** A numbered table expression with these columns, and each task's verdict and reason. */
export function withVerdicts(
  relation: Relation,
  columns: readonly Column[],
  tasks: readonly CountedTask[],
): Sql {
  const used = tasks.flatMap(({ scope }) => [...scope.used]);
  const view = viewOf(relation, [...relation.columns.slice(0, 1), ...columns, ...used], {
    numbered: true,
    also: tasks.flatMap(({ scope }) => scope.exposed),
  });
  const verdicts = tasks.flatMap((task, index) => [
    `${verdictOf(task, task.state.test, relation)} AS ${okName(index)}`,
    `CAST(${task.state.test.reason ?? 'NULL'} AS VARCHAR) AS ${reasonName(index)}`,
  ]);
  return `(SELECT ${['*', ...verdicts].join(', ')} FROM ${view} AS rp_t)`;
}

/** The first failing rows of each task, and a way to all of them. `staged` has the columns used. */
export async function gatherEvidence(
  relation: Relation,
  tasks: readonly CountedTask[],
  staged?: Relation,
): Promise<Map<Task, Evidence>> {
  const { engine } = relation;
  // A type that no scan has verified could change a value, so such a relation is shown as written.
  const whole = relation.columns.map((column): Column =>
    relation.guess
      ? { ...column, type: 'text', value: column.field, select: column.field }
      : column,
  );
  const few =
    relation.costly && !staged ? tasks.filter(({ state }) => state.failing <= MOST_KEPT) : [];
  const fails = any(few.map((_, index) => `NOT ${okName(index)}`));
  const kept =
    few.length > 0
      ? await engine.store(
          `SELECT * FROM ${withVerdicts(relation, whole, few)} AS rp_t WHERE ${fails}`,
        )
      : undefined;

  const evidence = new Map<Task, Evidence>();
  for (const task of tasks) {
    const index = Math.max(few.indexOf(task), 0);
    const select = (source: Relation, columns: readonly Column[]): Selection => {
      const from = kept && few.includes(task) ? kept.from : withVerdicts(source, columns, [task]);
      const row = derivedColumn(freeName('row', columns), 'integer', ROW);
      const reason =
        task.state.test.reason === undefined
          ? []
          : [derivedColumn(freeName('reason', columns), 'text', reasonName(index))];
      return {
        engine,
        columns: [row, ...columns, ...reason],
        source: `${from} AS rp_t WHERE NOT ${okName(index)} ORDER BY ${ROW}`,
      };
    };
    const byName = new Map(
      [...relation.columns.slice(0, 1), ...task.scope.used].map((column) => [column.name, column]),
    );
    const shown = [...byName.values()].slice(0, MOST_SHOWN_COLUMNS);
    const rows = await firstRows(select(staged ?? relation, shown), SAMPLE_SIZE);
    const samples = rows.map(([row, ...cells]) => ({
      row: Number(row),
      values: Object.fromEntries(shown.map(({ name }, at) => [name, cells[at] ?? null])),
      reason: cells[shown.length] ?? undefined,
    }));
    evidence.set(task, { samples, failingRows: select(relation, whole) });
  }
  return evidence;
}
