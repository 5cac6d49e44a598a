import { type Column, familyOf, isExact, MOST_DIGITS, type ValueType } from '../../table/column.js';
import type { Dialect } from '../../table/dialect.js';
import type { Relation } from '../../table/relation.js';
import { derivedColumn, selectAll } from '../../table/selection.js';
import type { Sql } from '../../table/sql.js';
import { writtenText } from '../../table/text-sql.js';
import { floatOf, revalued } from './building.js';
import { type ColumnShape, fieldsQuery, relationOver } from './storing.js';

/** The narrowest type that holds the values of all these. */
export function commonType(types: readonly ValueType[]): ValueType {
  const filled = types.filter(({ type }) => type !== 'empty');
  const some = (flag: keyof ValueType): true | undefined =>
    filled.some((type) => type[flag] === true) || undefined;
  const [first] = filled;
  if (!first) return { type: 'empty' };
  if (filled.some((type) => familyOf(type) !== familyOf(first)))
    return { type: 'text', untyped: true };
  if (filled.every(isExact)) {
    const digits = Math.max(...filled.map((type) => type.digits ?? MOST_DIGITS));
    const scale = Math.max(...filled.map((type) => type.scale ?? 0));
    if (scale === 0) return { type: 'integer', digits };
    return { type: 'decimal', digits: Math.min(digits, MOST_DIGITS - scale), scale };
  }
  if (familyOf(first) === 'number') return { type: 'float', computed: some('computed') };
  if (filled.some(({ type }) => type === 'timestamp'))
    return { type: 'timestamp', zoned: some('zoned'), nanos: some('nanos') };
  return { type: first.type, untyped: some('untyped') };
}

/** A column's values in a type that `commonType` gave for it. */
export function widened(dialect: Dialect, column: Column, to: ValueType): Sql {
  const { value } = column;
  if (column.type === 'empty') return dialect.parse('CAST(NULL AS VARCHAR)', to);
  if (to.type === 'text') return writtenText(dialect, column);
  if (to.type === 'float') return floatOf(dialect, column);
  if (to.type === 'decimal') return dialect.exact(value, to.digits ?? 0, to.scale ?? 0);
  if (to.type !== 'timestamp') return value;
  const clock = column.type === 'date' ? `CAST(${value} AS TIMESTAMP)` : value;
  const isLocal = to.zoned === true && !column.zoned && column.zone !== 'UTC';
  return isLocal ? dialect.toUtc(clock, column.zone) : clock;
}

/** One table after another, matched by name. A column that a table lacks is missing in its rows. */
export function stacked(first: Relation, ...rest: readonly Relation[]): Relation {
  const tables = [first, ...rest].filter(({ columns }) => columns.length > 0);
  if (tables.length <= 1) return tables[0] ?? first;
  const { engine } = first;
  const byName = new Map<string, Column[]>();
  for (const column of tables.flatMap(({ columns }) => columns))
    byName.set(column.name, [...(byName.get(column.name) ?? []), column]);
  const shapes = [...byName].map(([name, alike]): ColumnShape => ({
    name,
    zone: alike[0]?.zone ?? 'UTC',
    ...commonType(alike),
  }));
  const queries = tables.map((table) => {
    const columns = shapes.map((shape) => {
      const own =
        table.columns.find(({ name }) => name === shape.name) ??
        derivedColumn(shape.name, 'empty', 'NULL');
      const isUntypedNull = own.type === 'empty' && shape.type === 'nested';
      return revalued(own, isUntypedNull ? 'NULL' : widened(engine.dialect, own, shape));
    });
    return fieldsQuery({ ...selectAll(table), columns });
  });
  return relationOver(engine, `(${queries.join(' UNION ALL ')})`, shapes);
}
