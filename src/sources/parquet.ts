import { shownPath } from '../basics/file-errors.js';
import { UserError } from '../basics/user-error.js';
import { asFields, parquetScan } from '../engines/duckdb/files.js';
import { nativeColumn } from '../engines/duckdb/native-column.js';
import { type Engine, EngineError } from '../table/engine.js';
import type { Relation } from '../table/relation.js';
import { type ReadOptions, zoneOf } from './read-options.js';

export async function readParquet(
  engine: Engine,
  path: string,
  options: ReadOptions,
): Promise<Relation> {
  const scan = parquetScan(path);
  const described = await engine.describe(`FROM ${scan}`).catch((error: unknown) => {
    if (!(error instanceof EngineError)) throw error;
    throw new UserError(
      `${shownPath(path)} is no Parquet file, or is cut off or damaged. Write it again.`,
    );
  });
  return {
    engine,
    from: asFields(scan, described.length),
    rowNumber: engine.dialect.rowNumber,
    columns: described.map(({ name, type }, index) =>
      nativeColumn(index, name, type, zoneOf(options)),
    ),
    notes: [],
  };
}
