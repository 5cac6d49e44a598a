import { rm } from 'node:fs/promises';
import { toJson, writeText } from '../basics/atomic-write.js';
import { writeFile } from '../sources/write-file.js';
import { comparables } from '../table/column-pair.js';
import type { Column } from '../table/column.js';
import { findColumn } from '../table/find-column.js';
import { countWhere } from '../table/sql.js';
import { type Relation, ROW, viewOf } from '../table/relation.js';
import { type Description, GOLDEN_VERSION, type GoldenFiles } from './golden-files.js';

export interface GoldenLayout {
  readonly key: readonly string[];
  readonly ordered: boolean;
  readonly owner: string | null;
}

const MOST_CSV_ROWS = 100_000;

/** Rows are sorted by the key, then by the other columns, so that git shows small differences. */
export async function writeGolden(relation: Relation, files: GoldenFiles, { key, ordered, owner }: GoldenLayout): Promise<void> {
  const { engine, columns } = relation;
  const { dialect } = engine;
  const view = `${viewOf(relation, columns, { numbered: ordered })} AS rp_t`;
  const lineEnds = columns.map(({ type, value }) => (type === 'text' ? countWhere(dialect.matches(value, '[\\r\\n]')) : '0'));
  const [[rowCount, ...withLineEnds] = []] = await engine.query(`SELECT ${['count(*)', ...lineEnds].join(', ')} FROM ${view}`);
  const data = Number(rowCount) > MOST_CSV_ROWS ? 'parquet' : 'csv';
  const isEscaped = (index: number): boolean => data === 'csv' && Number(withLineEnds[index]) > 0;
  const escaped = (column: Column): Column => ({
    ...column,
    value: `replace(replace(replace(${column.value}, '\\', '\\\\'), chr(10), '\\n'), chr(13), '\\r')`,
  });

  const keyColumns = key.map((name) => findColumn(relation, name));
  const order = ordered ? [ROW] : [...new Set([...keyColumns, ...columns])].map((column) => comparables(dialect, column, column)[0]);
  const source = order.length > 0 ? `${view} ORDER BY ${order.join(', ')}` : view;
  await writeFile({ engine, source, columns: columns.map((column, index) => (isEscaped(index) ? escaped(column) : column)) }, files[data], 'archive');
  const description: Description = {
    formatVersion: GOLDEN_VERSION,
    owner,
    data,
    key: keyColumns.map(({ name }) => name),
    columns: columns.map(({ name, type, untyped }, index) => ({ name, type, ...(untyped ? { untyped } : {}), ...(isEscaped(index) ? { escaped: true } : {}) })),
  };
  await writeText(files.description, toJson(description));
  await rm(files[data === 'csv' ? 'parquet' : 'csv'], { force: true });
}
