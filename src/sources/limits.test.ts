import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { projectWith } from '../../test/in-process.js';

test.each(
  [
    ['t.csv', 'a,b,c\n', { 'max-columns': 2 }, /more than 2 columns.*--max-columns/],
    ['t.json', '[{"a":1,"b":2,"c":3}]', { 'max-columns': 2 }, /--max-columns/],
    [
      't.csv',
      `a,b\n1,${'x'.repeat(2000)}\n`,
      { 'max-cell-size': 1024 },
      /line 2, has a cell of more than 1KB/,
    ],
    [
      't.csv',
      `a,b\n${'1,x\n'.repeat(70_000)}1,${'x'.repeat(2000)}\n`,
      { 'max-cell-size': 1024 },
      /line 70002, has a cell/,
    ],
    ['t.json', `[{"a":"${'x'.repeat(2000)}"}]`, { 'max-cell-size': 1024 }, /--max-cell-size/],
    ['t.json', '['.repeat(100_000), {}, /nested more than 200 deep.*--max-depth/],
    [
      't.xlsx',
      zipSync({ 'a.xml': new Uint8Array(2 ** 21) }),
      { 'max-unpacked-size': 2 ** 20 },
      /more than 1MB.*--max-unpacked-size/,
    ],
  ].map(([name, content, settings, message]) => [name, settings, content, message]),
)('%s beyond a limit is refused, with %j', async (name, settings, content, message) => {
  await expect(projectWith({ [name]: content }, { settings }).show(name)).rejects.toThrow(message);
});

test('a limit can be raised', async () => {
  const deep = `[{"a":${'['.repeat(300)}${']'.repeat(300)}}]`;
  expect(
    (await projectWith({ 't.json': deep }, { settings: { 'max-depth': 400 } }).show('t.json'))
      .types,
  ).toEqual(['nested']);
});
