import fc from 'fast-check';
import { expect, test } from 'vitest';
import { anyRows } from '../../test/any-table.js';
import { engine, projectWith } from '../../test/in-process.js';
import { diff } from '../diff/diff.js';
import { firstRows, selectAll } from '../table/selection.js';
import { runSql } from '../transforms/run-sql.js';
import { filesAt } from './golden-files.js';
import { descriptionOf } from './golden-store.js';
import { readGolden } from './read-golden.js';
import { writeGolden } from './write-golden.js';

/** Writes a golden, lets git convert its line ends, and compares what comes back. */
async function expectRoundTrip(project, table, data) {
  const files = filesAt(project.path('g'));
  await writeGolden(table, files, { key: [], ordered: true, owner: null });
  if (data === 'csv') project.write({ 'g.csv': project.read('g.csv').replaceAll('\n', '\r\n') });
  const description = await descriptionOf(files);
  const back = await readGolden(engine, files, description, 'UTC');
  expect(description.data).toBe(data);
  expect(back.columns.map(({ name }) => name)).toEqual(table.columns.map(({ name }) => name));
  expect(await firstRows(selectAll(back), 20)).toEqual(await firstRows(selectAll(table), 20));
  // The rest of a large table is padding.
  const head = (relation) => ({ ...relation, from: `(FROM ${relation.from} LIMIT 20)`, rowNumber: engine.dialect.rowNumber });
  const { result } = await diff({ before: head(back), after: head(table) }, { key: false, ordered: true });
  expect(result).toMatchObject({ status: 'same' });
}

test('any table comes back from a golden', () =>
  fc.assert(
    fc.asyncProperty(anyRows, async (rows) => {
      const project = projectWith();
      await expectRoundTrip(project, (await project.open(rows)).relation, 'csv');
    }),
    { seed: 4, numRuns: Number(process.env.PROPERTY_RUNS ?? 15) },
  ));

const ODD_VALUES = {
  DATE: ['0044-03-15 (BC)', '12345-01-01', 'infinity', '-infinity'],
  TIMESTAMP: ['0044-03-15 (BC) 10:00:00', '12345-01-01 00:00:00.000001', 'infinity', '1969-12-31 23:59:59.5'],
  TIMESTAMPTZ: ['2024-03-31 02:30:00+05:45', '1500-01-01 00:00:00Z', '-infinity'],
  TIMESTAMP_NS: ['2024-01-31 09:30:00.123456789', '1969-12-31 23:59:59.999999999'],
  TIMESTAMP_S: ['2024-01-31 09:30:00'],
  TIME: ['00:00:00', '23:59:59.999999'],
  time: ['24:00:00'],
  TIMETZ: ['10:00:00+02', '09:00:00+01'],
  TIME_NS: ['10:00:00.123456789'],
  INTERVAL: ['1 month 2 days 3 seconds'],
  HUGEINT: ['170141183460469231731687303715884105727', '-1'],
  UBIGINT: ['18446744073709551615'],
  BIGINT: ['-9223372036854775808', '9223372036854775807'],
  'DECIMAL(38,38)': ['0.99999999999999999999999999999999999999', '-0.00000000000000000000000000000000000001', '0'],
  'DECIMAL(38,2)': ['999999999999999999999999999999999999.99', '-0.50'],
  DOUBLE: ['5e-324', '1.7976931348623157e308', 'nan', '-inf', '-0.0', '0.30000000000000004'],
  FLOAT: ['0.1', '16777216'],
  UUID: ['00000000-0000-0000-0000-000000000001'],
  BLOB: ['\\x00\\xFF,"', ''],
  'DOUBLE[]': ['[nan, 1e300, NULL, 1.0]', '[]'],
  'STRUCT(a DECIMAL(30,10), b HUGEINT, c TEXT)': ['{a: 12345678901234567890.1234567891, b: 123456789012345678901234567890, c: é}'],
  JSON: ['{"b": 1.10, "a":\n [123456789012345678901234567890]}', 'null', '"a"'],
  TEXT: ['a\r\nb', '', '=======', '\\n'],
};

test.each([
  ['csv', 10],
  ['parquet', 100_001],
])('the odd values of every type come back from a %s golden', async (data, rows) => {
  const project = projectWith();
  const select = Object.entries(ODD_VALUES).map(
    ([type, values]) => `CAST([${values.map(engine.dialect.text).join()}][i + 1] AS ${type}) AS "${type}_"`,
  );
  const { relation } = await runSql(project.workspace, `SELECT ${select.join()}, NULL AS nothing FROM range(${rows}) t(i)`);
  const names = ['code', 'CODE', '_code', ''];
  const columns = relation.columns.map((column, index) => ({ ...column, name: names[index] ?? column.name }));
  await expectRoundTrip(project, { ...relation, columns }, data);
});
