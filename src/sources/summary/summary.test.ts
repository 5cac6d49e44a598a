import { expect, test } from 'vitest';
import { lines } from '../../../test/folder.js';
import { projectWith } from '../../../test/in-process.js';
import { firstRows, selectAll } from '../../table/selection.js';
import { columnStats } from './column-stats.js';
import { linksBetween, relatedRows } from './related-rows.js';
import { sampleRows } from './sample-rows.js';

const open = async (...rows) =>
  (await projectWith({ 't.csv': lines(...rows) }).open('t.csv')).settled();
const rowsOf = (relation) => firstRows(selectAll(relation), 1000);

test('statistics are exact, and NaN is in no range', async () => {
  const [n, long, f, t] = await columnStats(
    await open(
      'n,long,f,t',
      '0,-100000000000000000001,NaN,b',
      '10,-100000000000000000002,1e3,b',
      '10,99999999999999999999,2,a',
      '3,100000000000000000000,Infinity,',
    ),
  );
  expect(n).toEqual({
    missing: 0,
    distinct: 3,
    minimum: '0',
    maximum: '10',
    commonest: [{ value: '10', count: 2 }],
    histogram: [1, 0, 0, 1, 0, 0, 0, 0, 0, 2],
  });
  expect([long.minimum, long.maximum]).toEqual(['-100000000000000000002', '100000000000000000000']);
  expect([f.minimum, f.maximum]).toEqual(['2', 'Infinity']);
  expect(t).toMatchObject({ missing: 1, distinct: 2, minimum: 'a', maximum: 'b', histogram: [] });
});

test('a sample keeps the odd rows, in order, and follows its seed', async () => {
  const odd = {
    100: '100,,5,new',
    200: '200,007,5,new',
    300: '300,12,9999,new',
    400: '400,12,5,lost',
    451: '450,12,5,new',
  };
  const relation = await open(
    'id,zip,n,status',
    ...Array.from({ length: 500 }, (_, id) => odd[id] ?? `${id},${10 + (id % 50)},${id % 40},new`),
  );
  const sample = async (seed) =>
    (await rowsOf((await sampleRows(relation, 500, 20, seed)).relation)).map(([id]) => Number(id));
  const ids = await sample(1);
  expect(ids).toEqual(expect.arrayContaining([100, 200, 300, 400]));
  expect([ids.length, ids.filter((id) => id === 450).length]).toEqual([20, 2]);
  expect(ids).toEqual(ids.toSorted((a, b) => a - b));
  expect(await sample(1)).toEqual(ids);
  expect(await sample(2)).not.toEqual(ids);
});

test('related rows are found by the names of their columns, and never by "id" alone', async () => {
  const orders = { name: 'raw_orders', relation: await open('id,customer_id', '1,7', '2,9') };
  const related = async (name, ...rows) => {
    const relation = await open(...rows);
    return (
      await rowsOf(relatedRows(relation, orders.relation, linksBetween({ name, relation }, orders)))
    ).flat();
  };
  expect(await related('customers', 'id', '1', '7', '8')).toEqual(['7']);
  expect(await related('payments', 'id,orderId', '1,3', '5,2')).toEqual(['5', '2']);
  expect(linksBetween({ name: 'shops', relation: await open('id', '1') }, orders)).toEqual([]);
});
