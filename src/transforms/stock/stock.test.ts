import { describe, expect, test } from 'vitest';
import { folderWith, lines } from '../../../test/folder.js';
import { shown } from '../../../test/in-process.js';
import { readTable } from '../../assert/table-input.js';
import * as stock from '../../transforms.js';

const csv = (text, options?) => readTable(folderWith({ 't.csv': text }).path('t.csv'), options);
const column = async (table, name) => (await (await table).rows()).map((row) => row[name]);
const cells = async (table) => (await shown(await table)).rows;
const near = (values) => values.map((value) => (value === null ? null : expect.closeTo(value, 12)));
const of = (name, values) => values.map((value) => ({ [name]: value }));

const readings = () =>
  csv(
    lines(
      'machine,at,heat',
      'a,2024-01-01 00:10:00,1',
      'b,2024-01-01 00:20:00,10',
      'a,2024-01-01 00:50:00,3',
      'a,2024-01-01 00:50:00,',
      'a,2024-01-01 01:10:00,8',
      'b,2024-01-01 03:20:00,30',
    ),
  );

describe('columns and rows', () => {
  test('select, rename and derive keep the other columns as they are', async () => {
    const table = [{ a: 1, "it's": 'x', c: 12345678901234567890n }];
    expect(await (await stock.select(table, { except: 'a' })).rows()).toEqual([
      { "it's": 'x', c: 12345678901234567890n },
    ]);
    expect(await column(stock.rename(table, { columns: { "it's": 'b"' } }), 'b"')).toEqual(['x']);
    const derived = await stock.derive(table, { sql: { a: 'a + 1', d: 'a * 10' } });
    expect(await derived.rows()).toEqual([{ ...table[0], a: 2, d: 20 }]);
    await expect(stock.rename(table, { columns: { a: 'c' } })).rejects.toThrow(
      'two columns named "c"',
    );
    await expect(stock.derive(table, { sql: { d: 'sum(a) OVER ()' } })).rejects.toThrow(
      'looks at other rows',
    );
  });

  test.each([
    ['integer', ['12.0', ' 7', '1e3'], ['12', '7', '1000'], '2.6'],
    ['decimal', ['0.1', '-3'], ['0.1', '-3'], '0.1234567'],
    ['float', ['0.1', 'NaN'], ['0.1', 'NaN'], 'abc'],
    ['boolean', ['TRUE', '0'], ['true', 'false'], 'maybe'],
    ['date', ['2024-02-29'], ['2024-02-29'], '2023-02-29'],
    ['time', ['09:30:00'], ['09:30:00'], 'noon'],
    ['timestamp', ['2024-01-01T01:00+01:00'], ['2024-01-01T00:00:00Z'], 'epoch'],
  ])('a cast to %s changes no value', async (type, given, expected, misfit) => {
    const options = { columns: { x: type } };
    expect((await cells(stock.cast(of('x', [...given, null]), options))).flat()).toEqual([
      ...expected,
      null,
    ]);
    await expect(stock.cast(of('x', [given[0], misfit]), options)).rejects.toThrow(
      `row 2: "x" is no ${type}`,
    );
  });

  test('a filter reads its bounds in the zone given', async () => {
    const table = await csv(lines('at', '2024-06-30T21:59:00Z', '2024-06-30T22:00:00Z'));
    const where = '"at" is at least 2024-07-01';
    expect(await cells(stock.filter(table, { where }))).toEqual([]);
    expect(await cells(stock.filter(table, { where, zone: 'Europe/Berlin' }))).toEqual([
      ['2024-06-30T22:00:00Z'],
    ]);
  });

  test('sort is stable, and dedupe keeps the first or last of a key', async () => {
    const table = [2, null, 1, 2, null].map((k, n) => ({ k, n }));
    expect(await column(stock.sort(table, { by: 'k', descending: true }), 'n')).toEqual([
      0, 3, 2, 1, 4,
    ]);
    expect(await column(stock.dedupe(table, { by: 'k' }), 'n')).toEqual([0, 1, 2]);
    expect(await column(stock.dedupe(table, { by: 'k', keep: 'last' }), 'n')).toEqual([2, 3, 4]);
  });

  test('a join repeats no row unless told to', async () => {
    const [left, right] = [of('k', [2, 3, null, 1]), [1, 2, 2].map((id, v) => ({ id, v }))];
    const join = (options) =>
      cells(stock.join(left, { with: right, by: 'k', to: 'id', ...options }));
    await expect(join({})).rejects.toThrow('Rows 2 and 3 of the other table');
    expect(await join({ many: true, keep: 'matched' })).toEqual([
      ['2', '1'],
      ['2', '2'],
      ['1', '0'],
    ]);
    expect(await join({ keep: 'unmatched' })).toEqual([['3'], [null]]);
    expect(await join({ with: right.slice(0, 2) })).toEqual([
      ['2', '1'],
      ['3', null],
      [null, null],
      ['1', '0'],
    ]);
  });

  test('stack widens types, and refuses columns that do not match', async () => {
    const [first, second] = [await csv(lines('a,b', '1,1.50')), await csv(lines('b,a', 'x,0.25'))];
    expect(await cells(stock.stack(first, { with: [second] }))).toEqual([
      ['1', '1.50'],
      ['0.25', 'x'],
    ]);
    await expect(stock.stack(first, { with: [of('a', [2])] })).rejects.toThrow(
      'Not every table has "b"',
    );
  });
});

describe('time', () => {
  test('parts are on the clock of the zone, with their waves', async () => {
    const table = await csv(lines('at', '2024-06-30T22:00:00Z'));
    const options = {
      time: 'at',
      parts: ['month', 'weekday', 'hour'],
      cyclic: true,
      zone: 'Asia/Shanghai',
    };
    const [row] = await (await stock.timeParts(table, options)).rows();
    expect(row).toMatchObject({
      at_month: 7,
      at_weekday: 1,
      at_hour: 6,
      at_hour_sin: 1,
      at_month_cos: -1,
    });
  });

  test('buckets are summarized per series', async () => {
    const columns = { heat: ['mean', 'count', 'sum', 'last', 'first'] };
    expect(
      await cells(
        stock.bucket(readings(), { time: 'at', every: '1 hour', per: 'machine', columns }),
      ),
    ).toEqual([
      ['a', '2024-01-01T00:00:00', '2', '2', '4', null, '1'],
      ['b', '2024-01-01T00:00:00', '10', '1', '10', '10', '10'],
      ['a', '2024-01-01T01:00:00', '8', '1', '8', '8', '8'],
      ['b', '2024-01-01T03:00:00', '30', '1', '30', '30', '30'],
    ]);
  });

  test('days follow the calendar across a change of the clocks, and weeks start on Monday', async () => {
    const table = await csv(
      lines('at', '2024-03-31T21:30:00Z', '2024-03-31T22:30:00Z', '1969-12-31T12:00:00Z'),
      { 'time-zone': 'Europe/Berlin' },
    );
    const starts = async (every) =>
      (await cells(stock.bucket(table, { time: 'at', every, columns: {} }))).flat();
    expect(await starts('1 day')).toEqual([
      '1969-12-30T23:00:00Z',
      '2024-03-30T23:00:00Z',
      '2024-03-31T22:00:00Z',
    ]);
    expect(await starts('1 week')).toEqual([
      '1969-12-28T23:00:00Z',
      '2024-03-24T23:00:00Z',
      '2024-03-31T22:00:00Z',
    ]);
  });

  test('a pivot has a place for each category', async () => {
    const options = { time: 'at', every: '1 hour', names: 'machine', values: 'heat', fill: 0 };
    expect(await column(stock.pivot(readings(), options), 'vector')).toEqual([
      [2, 10],
      [8, 0],
      [0, 30],
    ]);
  });

  test('a grid gets a row for each skipped step', async () => {
    const filled = await cells(
      stock.fillGrid(readings(), { time: 'at', every: '1 hour', per: 'machine', with: 'previous' }),
    );
    expect(filled.slice(5)).toEqual([
      ['b', '2024-01-01T01:20:00', '10'],
      ['b', '2024-01-01T02:20:00', '10'],
      ['b', '2024-01-01T03:20:00', '30'],
    ]);
  });

  test('lag, rolling and windows look back within a series', async () => {
    const options = { columns: 'heat', per: 'machine', time: 'at' };
    expect(await column(stock.lag(readings(), options), 'heat_lag_1')).toEqual([
      null,
      null,
      1,
      3,
      null,
      10,
    ]);
    const rolled = stock.rolling(readings(), {
      ...options,
      rows: 3,
      take: ['mean', 'deviation', 'minimum', 'maximum'],
    });
    expect(await column(rolled, 'heat_rolling_mean')).toEqual([1, 10, 2, 2, 5.5, 20]);
    expect(await column(rolled, 'heat_rolling_deviation')).toEqual(
      near([null, null, 2 ** 0.5, 2 ** 0.5, 12.5 ** 0.5, 200 ** 0.5]),
    );
    expect(await column(rolled, 'heat_rolling_minimum')).toEqual([1, 10, 1, 1, 3, 10]);
    expect(await column(rolled, 'heat_rolling_maximum')).toEqual([1, 10, 3, 3, 8, 30]);
    // An hour back from 01:10 leaves out 00:10.
    const timed = stock.rolling(readings(), { ...options, over: '1 hour', take: 'sum' });
    expect(await column(timed, 'heat_rolling_sum')).toEqual([1, 10, 4, 4, 11, 30]);
    expect(await column(stock.windows(readings(), { ...options, rows: 2 }), 'heat_window')).toEqual(
      [
        [1, 3],
        [3, null],
        [null, 8],
        [10, 30],
      ],
    );
  });

  test('a series whose time steps back is refused', async () => {
    const table = await csv(lines('at,x', '2024-01-02,1', '2024-01-01,2'));
    await expect(stock.lag(table, { columns: 'x', time: 'at' })).rejects.toThrow(
      'steps back from 2024-01-02 to 2024-01-01',
    );
  });
});

describe('what is fitted', () => {
  test.each([
    [{ by: 'mean' }, 4],
    [{ by: 'median' }, 2.5],
    [{ by: 'mode' }, 1],
    [{ value: 0.5 }, 0.5],
  ])('impute %o fills with %d', async (how, fill) => {
    expect(
      await column(stock.impute(of('x', [1, 1, null, 4, 10]), { columns: 'x', ...how }), 'x'),
    ).toEqual([1, 1, fill, 4, 10]);
  });

  test('impute refuses a value of another kind, and a column with nothing to learn from', async () => {
    await expect(stock.impute(of('x', [1, null]), { columns: 'x', value: 'none' })).rejects.toThrow(
      '"none" is not one',
    );
    await expect(stock.impute(of('x', [null]), { columns: 'x', by: 'mean' })).rejects.toThrow(
      'no value to learn from',
    );
  });

  test('an unseen category shifts no column', async () => {
    const fit = await stock.oneHot.fit(of('k', ['b', 'a', null]), {});
    expect(await (await stock.oneHot(of('k', ['c', 'b']), {}, fit)).rows()).toEqual([
      { k_a: 0, k_b: 0 },
      { k_a: 0, k_b: 1 },
    ]);
  });

  test('out of fold, no row sees its own target', async () => {
    const table = [
      ['a', 1],
      ['a', 3],
      ['a', 5],
      ['b', 7],
    ].map(([k, y]) => ({ k, y }));
    const encoded = (more) =>
      column(stock.targetEncode(table, { columns: 'k', target: 'y', ...more }), 'k');
    expect(await encoded({})).toEqual([3, 3, 3, 7]);
    expect(await encoded({ smoothing: 1 })).toEqual([13 / 4, 13 / 4, 13 / 4, 11 / 2]);
    expect(await encoded({ folds: 4 })).toEqual([4, 3, 2, 3]);
  });

  test("scaling is by the population's deviation", async () => {
    const table = [2, 4, 4, 4, 5, 5, 7, 9].map((x) => ({ x, same: 0.1 }));
    expect(await column(stock.scale(table, {}), 'x')).toEqual([-1.5, -0.5, -0.5, -0.5, 0, 0, 1, 2]);
    expect(new Set(await column(stock.scale(table, {}), 'same'))).toEqual(new Set([0]));
  });

  test('outliers lie beyond the fences', async () => {
    const table = of('x', [1, 2, 3, 4, 8, null]);
    expect(await column(stock.flagOutliers(table, {}), 'x_outlier')).toEqual([
      false,
      false,
      false,
      false,
      true,
      null,
    ]);
    expect(await column(stock.flagOutliers(table, { deviations: 1 }), 'x_outlier')).toEqual([
      true,
      false,
      false,
      false,
      true,
      null,
    ]);
  });

  test('columns are dropped for many values, or for saying what another says better', async () => {
    const table = [1, 2, 3, 4].map((y) => ({
      y,
      id: `n${y}`,
      kind: 'k',
      rough: y * y,
      fine: 2 * y,
      other: [1, -1, -1, 1][y - 1],
    }));
    expect(await stock.dropHighCardinality.fit(table, { distinct: 4 })).toEqual(['id']);
    const kept = await (await stock.dropCollinear(table, { target: 'y' })).columns();
    expect(kept.map(({ name }) => name)).toEqual(['y', 'id', 'kind', 'fine', 'other']);
  });
});
