import { join } from 'node:path';
import { newScratchFolder } from '../basics/scratch.js';
import { readOptionsOf } from '../project/project.js';
import { type Format, formatToRead } from '../sources/formats.js';
import { writeFile } from '../sources/write-file.js';
import { selectAll } from '../table/selection.js';
import type { Copy, Subject } from './measure.js';

const DELIMITERS: Partial<Record<Format, string>> = { csv: ',', tsv: '\t' };

/**
 * The pipeline on the first rows of each source. A limit alone would leave the cost of reading each
 * whole file, so each file is stood in for by a shorter one of its format.
 */
export async function onFirstRows(subject: Subject, most: number): Promise<Subject> {
  const { session } = subject.workspace;
  const copies: Record<string, Copy> = {};
  for (const { name, from, read } of subject.pipeline.sources) {
    if (from === undefined || Object.hasOwn(subject.given, name)) continue;
    const all = selectAll(await (await session.readFile(from, read)).settled());
    if (all.columns.length === 0) continue;
    const format = formatToRead(from) ?? 'parquet';
    const path = join(newScratchFolder(), `rows.${format}`);
    await writeFile({ ...all, source: `${all.source} LIMIT ${most}` }, path, 'program');
    // In a few rows, a column of text may look like numbers.
    const texts = format === 'parquet' ? [] : all.columns.filter(({ type }) => type === 'text');
    const delimiter = DELIMITERS[format];
    copies[name] = {
      path,
      options: {
        'time-zone': read?.['time-zone'] ?? readOptionsOf(session.project)['time-zone'],
        type: Object.fromEntries(texts.map((column) => [column.name, 'text' as const])),
        ...(delimiter !== undefined && { delimiter }),
      },
    };
  }
  return { ...subject, copies, settings: { ...subject.settings, 'max-records': most } };
}
