import { expect, test } from 'vitest';
import { engine } from '../../../test/in-process.js';

async function streamed(sql) {
  const rows = [];
  for await (const batch of engine.stream(sql)) for (const [value] of batch) rows.push(value);
  return rows;
}

test('a stream that fails midway throws, and does not just end', async () => {
  const sql =
    "SELECT CASE WHEN i = 400000 THEN error('late fault') ELSE true END FROM range(500000) AS t(i)";
  await expect(streamed(sql)).rejects.toThrow('late fault');
});

test('a stream keeps the order of its rows', async () => {
  const { from } = await engine.store('SELECT CAST(i AS INTEGER) FROM range(300000) AS t(i)');
  expect((await streamed(`FROM ${from}`)).findIndex((value, index) => value !== index)).toBe(-1);
});

test('any text survives being a literal or a name', async () => {
  const text = `a'b"c\\d\0e--`;
  expect(
    await engine.query(`SELECT ${engine.dialect.text(text)} AS ${engine.dialect.name(text)}`),
  ).toEqual([[text]]);
});
