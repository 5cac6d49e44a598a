import { nativeColumn } from '../../engines/duckdb/native-column.js';
import { type Column, familyOf, fieldAt } from '../../table/column.js';
import type { Cell, Engine } from '../../table/engine.js';
import { type Relation, viewOf } from '../../table/relation.js';
import type { Sql } from '../../table/sql.js';
import { writtenText } from '../../table/text-sql.js';
import type { Kind } from '../read-one.js';
import { type ReadOptions, zoneOf } from '../read-options.js';
import { firstRowsOf } from '../typed-source.js';
import { conventionsOf, dateConventionsOf } from '../typing/conventions.js';
import { typeFields } from '../typing/type-fields.js';
import { draftColumns } from '../typing/typed-columns.js';

/** One file among several. The columns of a delimited one are all text as yet. */
export interface Part {
  readonly name: string;
  readonly kind: Kind;
  readonly delimiter?: string;
  readonly relation: Relation;
  readonly partitions: ReadonlyMap<string, Cell>;
}

/** The engine plans a union of more queries than this slowly, or not at all. */
const MOST_BRANCHES = 40;

/** The parts' rows, one after another. */
export async function stack(
  engine: Engine,
  parts: readonly Part[],
  names: readonly string[],
  options: ReadOptions,
  notes: readonly string[],
): Promise<Relation> {
  const { dialect } = engine;
  const zone = zoneOf(options);
  const byName = parts.map(
    ({ relation }) => new Map(relation.columns.map((column) => [column.name, column])),
  );
  const sourcesOf = (name: string): Source[] =>
    parts.flatMap(({ kind, partitions }, index): Source[] => {
      const column = byName[index]?.get(name);
      if (column) return column.type === 'empty' ? [] : [{ kind, column }];
      return partitions.has(name) ? [{ kind: 'delimited' }] : [];
    });
  const sources = names.map(sourcesOf);
  const isCommaSeparated = parts.every(({ delimiter = ',' }) => delimiter === ',');
  const regional = conventionsOf({ ...options, delimiter: isCommaSeparated ? ',' : ';' });
  const drafts = draftColumns(names, options, (index) =>
    sources[index]?.some(({ column }) => column && familyOf(column) === 'number')
      ? dateConventionsOf(options)
      : regional,
  );
  const keepsType = drafts.map(
    ({ declared }, index) => declared === undefined && agree(sources[index] ?? []),
  );

  const branches = parts.map(({ relation, partitions }, part) => {
    const select = names.map((name, index) => {
      const [column, partition] = [byName[part]?.get(name), partitions.get(name)];
      let value = typeof partition === 'string' && !column ? dialect.text(partition) : 'NULL';
      if (column && column.type !== 'empty')
        value = keepsType[index] ? typedValue(engine, column) : writtenText(dialect, column);
      return `${keepsType[index] ? value : `CAST(${value} AS VARCHAR)`} AS ${fieldAt(index)}`;
    });
    return `SELECT ${select.join(', ') || `NULL AS ${fieldAt(0)}`} FROM ${viewOf(relation, relation.columns)} AS rp_t`;
  });
  const whole = {
    engine,
    from: await union(engine, branches),
    rowNumber: dialect.rowNumber,
    columns: [],
    notes,
  };
  const { from, notes: allNotes } = await firstRowsOf(whole, options);
  const described = keepsType.includes(true)
    ? await engine.describe(`SELECT * FROM ${from} AS rp_t`)
    : [];
  const columns = drafts.map((draft, index) =>
    keepsType[index] ? nativeColumn(index, draft.name, described[index]?.type ?? '', zone) : draft,
  );
  const relation = await typeFields(engine, { from, columns, zone, notes: allNotes });
  return { ...relation, costly: parts.some((part) => part.relation.costly) };
}

/** Where some of a column's values come from. A partition has no column. */
interface Source {
  readonly kind: Kind;
  readonly column?: Column;
}

/** Whether all have one type of their own, which a union keeps without loss. */
function agree(sources: readonly Source[]): boolean {
  const types = sources.map(({ kind, column }) => {
    if (
      !column ||
      kind === 'delimited' ||
      column.untyped ||
      column.respelled ||
      (column.zoned && column.nanos)
    )
      return undefined;
    const { type, scale, zoned, nanos, digits = 0 } = column;
    if (type === 'nested') return type;
    return JSON.stringify([type, scale, zoned, nanos, digits > 19 && digits]);
  });
  return types[0] !== undefined && types.every((type) => type === types[0]);
}

/** A union of structs would add fields to some, and one of floats would widen the narrow ones. */
function typedValue({ dialect }: Engine, column: Column): Sql {
  if (column.type === 'nested') return dialect.parse(dialect.spell(column.value, column), column);
  return column.zoned ? (column.native ?? column.value) : column.value;
}

async function union(engine: Engine, branches: readonly Sql[]): Promise<Sql> {
  if (branches.length <= MOST_BRANCHES) return `(${branches.join(' UNION ALL ')})`;
  const stored: Sql[] = [];
  for (let start = 0; start < branches.length; start += MOST_BRANCHES) {
    const { from } = await engine.store(
      branches.slice(start, start + MOST_BRANCHES).join(' UNION ALL '),
    );
    stored.push(`SELECT * FROM ${from}`);
  }
  return union(engine, stored);
}
