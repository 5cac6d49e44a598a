import type { Cell } from '../table/engine.js';
import { toCell } from '../table/engine.js';
import { findColumn } from '../table/find-column.js';
import { viewOf } from '../table/relation.js';
import type { TableHandle } from '../table/table.js';
import { exactText } from '../table/text-sql.js';
import type { FieldType } from './datum.js';

/** The values of a real table's column that generated rows may refer to. */
export interface GivenColumn {
  readonly type: FieldType;
  readonly values: readonly Cell[];
}

const MOST_VALUES = 1_000_000;
const TYPES = ['integer', 'decimal', 'date', 'timestamp', 'boolean'] as const;

export async function givenColumn(table: TableHandle, name: string): Promise<GivenColumn> {
  const relation = await table.settled((known) => [findColumn(known, name)]);
  const column = findColumn(relation, name);
  const { engine } = relation;
  const rows = await engine.query(
    `SELECT min(${exactText(engine.dialect, column)}) FROM ${viewOf(relation, [column])} AS rp_t ` +
      `WHERE ${column.value} IS NOT NULL GROUP BY ${column.value} ORDER BY ${column.value} LIMIT ${MOST_VALUES}`,
  );
  return {
    type:
      column.type === 'float' ? 'decimal' : (TYPES.find((type) => type === column.type) ?? 'text'),
    values: rows.map(([value]) => toCell(value)),
  };
}
