import type { Session } from '../project/session.js';
import { loadColumns } from '../sources/rows.js';
import { columnsFrom } from '../table/columns-from-rows.js';
import type { TableHandle } from '../table/table.js';

/** Figures as a table, in which `memoryMb` is the column `memory_mb`. */
export async function figuresTable(
  session: Session,
  rows: readonly object[],
  caveats: readonly string[] = [],
): Promise<TableHandle> {
  const columns = columnsFrom(rows).map((column) => ({
    ...column,
    name: column.name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`),
  }));
  return session.fresh({ ...(await loadColumns(session.engine, columns, session.zone)), caveats });
}
