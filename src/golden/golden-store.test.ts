import { readdirSync } from 'node:fs';
import fs from 'node:fs/promises';
import { syncBuiltinESMExports } from 'node:module';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { folderWith } from '../../test/folder.js';
import { filesAt } from './golden-files.js';
import { descriptionOf, publish } from './golden-store.js';

/** Counts down the changes to the disk. At zero one fails, and after a kill so do all later ones. */
const disk = { left: Infinity, isKilled: false };

beforeAll(() => {
  for (const name of ['mkdir', 'rename', 'rm', 'writeFile', 'open'] as const) {
    const real = fs[name];
    vi.spyOn(fs, name).mockImplementation((...args) =>
      --disk.left === -1 || (disk.left < 0 && disk.isKilled)
        ? Promise.reject(Object.assign(new Error('full'), { code: 'ENOSPC' }))
        : real(...args),
    );
  }
  syncBuiltinESMExports();
});

afterAll(() => {
  vi.restoreAllMocks();
  syncBuiltinESMExports();
});

const write = (files, version, data) =>
  publish(files, { formatVersion: 1, owner: version, data, key: [], columns: [] }, (path) => fs.writeFile(path, version));

test.each([
  ['a kill', 'csv', 'csv'],
  ['a kill', 'csv', 'parquet'],
  ['a kill', undefined, 'csv'],
  ['a full disk', 'parquet', 'csv'],
])('%s at any step from %s to %s leaves the old golden or the new one', async (fault, from, to) => {
  const seen = new Set();
  for (let steps = 0, isDone = false; !isDone; steps++) {
    const folder = folderWith();
    const files = filesAt(folder.path('g'));
    if (from) await write(files, 'old', from);
    Object.assign(disk, { left: steps, isKilled: fault === 'a kill' });
    const error = await write(files, 'new', to).catch((thrown) => thrown);
    disk.left = Infinity;
    isDone = !error;
    if (error) expect(error.message).toContain(`g.${to}": the disk is full`);

    const description = await descriptionOf(files);
    if (description) expect(folder.read(`g.${description.data}`)).toBe(description.owner);
    seen.add(description?.owner);
    await write(files, 'next', 'csv');
    expect(readdirSync(folder.root)).toEqual(['g.csv', 'g.json']);
  }
  expect([...seen]).toEqual([from && 'old', 'new']);
});
