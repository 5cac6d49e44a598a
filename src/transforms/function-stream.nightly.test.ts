import { expect, test } from 'vitest';
import { projectWith, shown } from '../../test/in-process.js';
import { machineWith } from '../hardware/machine.js';
import { streamFunction } from './function-stream.js';

const ids = Array.from({ length: 200 }, (_, id) => ({ id }));

async function run(source, options) {
  const project = projectWith({ 'f.mjs': `export const f = ${source};` }, { env: process.env });
  const chunks = [];
  const stream = {
    file: project.path('f.mjs'),
    name: 'f',
    onChunk: (chunk) => void chunks.push(chunk),
    ...options,
  };
  const { relation, faults } = await streamFunction(project.workspace, stream, [
    (await project.open(ids)).relation,
  ]);
  return {
    ids: (await shown(project.session.fresh(relation))).rows.flat().map(Number),
    faults,
    chunks,
  };
}

test('a chunk that passes the limit is halved, and no row is lost or doubled', async () => {
  const hungry =
    '(rows) => { if (rows.length > 25 && rows[0].id > 0) globalThis.held = Buffer.alloc(3e8, 1); return rows; }';
  const { ids: out, chunks } = await run(hungry, {
    chunkSize: 100,
    machine: machineWith(),
    maxChunkRetries: 3,
  });
  expect(out).toEqual(ids.map(({ id }) => id));
  expect(chunks.map(({ rows, retries }) => `${rows}/${retries}`).join(' ')).toBe(
    '100/0 25/2 25/0 25/0 25/0',
  );
});

test('rows that make a function throw can be set aside', async () => {
  const picky =
    '(rows) => rows.map((row) => { if (row.id % 70 === 3) throw new RangeError(`no ${row.id}`); return row; })';
  const { ids: out, faults } = await run(picky, { chunkSize: 64, isolateFaults: true });
  expect(faults).toMatchObject(
    [3, 73, 143].map((id) => ({ row: id + 1, type: 'RangeError', message: `no ${id}` })),
  );
  expect(out).toHaveLength(197);
});
