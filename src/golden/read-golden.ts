import { digestOfFile } from '../basics/digest.js';
import { shownPath } from '../basics/file-errors.js';
import { UserError } from '../basics/user-error.js';
import { readParquet } from '../sources/parquet.js';
import type { Engine } from '../table/engine.js';
import type { Relation } from '../table/relation.js';
import { type Description, REMEDY } from './description.js';
import type { GoldenFiles } from './golden-files.js';
import { readGoldenCsv } from './read-golden-csv.js';
import { spelledColumn } from './spelled-column.js';

/** The table that was written. Its dates, and its timestamps with no zone, are in `zone`. */
export async function readGolden(
  engine: Engine,
  files: GoldenFiles,
  description: Description,
  zone: string,
): Promise<Relation> {
  const path = files[description.data];
  if (description.data === 'csv') return readGoldenCsv(engine, path, description.columns, zone);
  const damaged = new UserError(
    `${shownPath(path)} is damaged: it is not the file that ${shownPath(files.description)} describes. ${REMEDY} If it is in Git LFS, fetch it with "git lfs pull".`,
  );
  if ((await digestOfFile(path)) !== description.sha256) throw damaged;
  const relation = await readParquet(engine, path, { 'time-zone': zone });
  if (relation.columns.length !== description.columns.length) throw damaged;
  const columns = description.columns.flatMap((stored, index) => {
    const native = relation.columns[index];
    if (!native) return [];
    if (native.type === 'text') return [spelledColumn(engine.dialect, index, stored, zone)];
    return [{ ...native, name: stored.name, zoned: stored.zoned, computed: stored.computed }];
  });
  return { ...relation, columns };
}
