import { UserError } from '../basics/user-error.js';
import { counted } from '../basics/wording.js';
import type { Pipeline } from '../pipeline/pipeline.js';
import type { Ran } from '../pipeline/run-pipeline.js';
import { opened, rowsIn } from '../pipeline/saved-table.js';
import type { Session } from '../project/session.js';
import type { Figure, FigureRow } from '../runs/benchmark.js';
import type { ColumnType } from '../table/column.js';
import type { Cell } from '../table/engine.js';
import { firstRows, selectAll } from '../table/selection.js';

/** What a pipeline says of its own result: the one row of its stage `metrics`. */
export async function metricsOf(
  session: Session,
  { stages }: Pipeline,
  { tables }: Ran,
): Promise<FigureRow> {
  const stage = stages.find(({ name }) => name.toLowerCase() === 'metrics');
  const table = stage && tables[stage.name];
  if (!table) return {};
  if (rowsIn(table) !== 1)
    throw new UserError(
      `${stage.place}: the stage "metrics" has ${counted(rowsIn(table), 'row')}. Give it one row, with a column for each metric.`,
    );
  const relation = await session.fresh(opened(session.engine, table)).settled();
  const [cells = []] = await firstRows(selectAll(relation), 1);
  return Object.fromEntries(
    relation.columns.map(({ name, type }, index) => [name, figureOf(cells[index] ?? null, type)]),
  );
}

/** A number that a float or JSON would change stays text. */
function figureOf(cell: Cell, type: ColumnType): Figure {
  if (cell === null || type === 'text') return cell;
  if (type === 'boolean' && /^(?:true|false)$/.test(cell)) return cell === 'true';
  const number = Number(cell);
  return Number.isFinite(number) && (type === 'float' || String(number) === cell) ? number : cell;
}

/** A metric whose name is one of `taken` becomes `metric_NAME`. */
export function metricsBeside(metrics: FigureRow, taken: readonly string[]): FigureRow {
  const isTaken = (name: string): boolean =>
    taken.some((other) => other.toLowerCase() === name.toLowerCase());
  const free = (name: string): string =>
    isTaken(name) || Object.hasOwn(metrics, name) ? free(`metric_${name}`) : name;
  return Object.fromEntries(
    Object.entries(metrics).map(([name, value]) => [isTaken(name) ? free(name) : name, value]),
  );
}
