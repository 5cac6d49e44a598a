import { statSync } from 'node:fs';
import type { Engine } from '../../table/engine.js';
import type { Relation } from '../../table/relation.js';
import type { SourceFile } from '../bytes/source-file.js';
import { holdRows } from '../hold-rows.js';
import type { PartOptions } from '../read-options.js';
import { findForm } from './find-form.js';
import { openCsv } from './open-csv.js';

/** Reads UTF-8 text of any form, as a stream, into the engine. Its types are then certain. */
export async function loadCsv(
  engine: Engine,
  file: SourceFile,
  options: PartOptions,
): Promise<Relation> {
  const { grid, batches, notes } = openCsv(file, await findForm(file, options), options);
  const held = await holdRows(
    engine,
    { width: grid.drafts.length, bytes: statSync(file.path).size },
    batches,
  );
  return grid.relation(engine, held, notes());
}
