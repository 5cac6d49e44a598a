import { expect, test } from 'vitest';
import { projectWith } from '../../test/in-process.js';
import { DuckDb } from '../engines/duckdb/engine.js';
import { diff } from './diff.js';

const ROWS = 1_500_000;

test(
  'tables larger than the memory cap are compared by spilling',
  { timeout: 300_000 },
  async () => {
    const engine = await DuckDb.open({ memory: 200 * 2 ** 20, threads: 2 });
    const project = projectWith({}, { using: engine });
    const side = async (name, price) => {
      const select = `SELECT i AS id, repeat(md5(i::TEXT), 4) AS note, ${price} AS price FROM range(${ROWS}) t(i)`;
      await engine.query(`COPY (${select}) TO ${engine.dialect.text(project.path(name))}`);
      return (await project.open(name)).settled();
    };
    const before = await side('a.parquet', 'i + 1');
    const after = await side('b.parquet', '(i + 1) * CASE WHEN i % 10 = 0 THEN 100 ELSE 1 END');
    expect((await diff({ before, after })).result).toMatchObject({
      key: ['id'],
      rows: { changed: ROWS / 10, same: ROWS - ROWS / 10 },
      causes: [{ kind: 'scaled', rows: ROWS / 10 }],
    });
    engine.close();
  },
);
