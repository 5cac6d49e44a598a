import { expect, test } from 'vitest';
import { lines } from '../../../../test/folder.js';
import { judgedBy, verdictOf } from '../../../../test/imported.js';

const TABLES = {
  'orders.csv': lines(
    'id,customer,status,low,high,day',
    '1,7,new,0,10,2024-01-01',
    '2,8,paid,10,20,2024-01-02',
    '2,9,lost,15,30,2024-01-03',
    '4,,lost,40,40,2024-01-05',
    ',9, ,50,60,',
  ),
  'customers.csv': lines('status,id', 'new,7', 'paid,8'),
};

const refused = (reason) =>
  expect.stringMatching(new RegExp(`^error: .*cannot be carried over.*${reason}`));
const customers = "ref('customers')";

const CASES = [
  ['unique', { column_name: 'id' }, 'failed 2'],
  ['unique', { column_name: "id || '-' || customer" }, 'passed'],
  ['unique', { column_name: 'id', config: { where: "status <> 'lost'" } }, 'passed'],
  // dbt counts the values that repeat, not the rows.
  ['unique', { column_name: 'id', config: { error_if: '>1' } }, 'passed'],
  ['not_null', { column_name: 'id', config: { error_if: '>= 1' } }, 'failed 1'],
  ['not_null', { column_name: 'id', severity: 'warn' }, 'warned 1'],
  ['not_null', { column_name: 'id', config: { fail_calc: 'sum(n)' } }, refused('fail_calc')],
  [
    'not_null',
    { column_name: 'id', config: { where: "day > '{{ var('d') }}'" } },
    refused('Jinja'),
  ],
  [
    'accepted_values',
    { arguments: { column_name: 'status', values: ['new', 'paid'] } },
    'failed 3',
  ],
  [
    'accepted_values',
    { column_name: 'customer', values: ['7', '4 + 4'], quote: false },
    'failed 2',
  ],
  ['relationships', { column_name: 'customer', to: customers, field: 'id' }, 'failed 2'],
  ['relationships', { column_name: 'id', to: "source('shop', 'orders')", field: 'id' }, 'passed'],
  [
    'dbt_utils.relationships_where',
    {
      column_name: 'customer',
      to: customers,
      field: 'id',
      from_condition: 'low < 15',
      to_condition: 'id < 8',
    },
    'failed 1',
  ],
  ['dbt_utils.not_accepted_values', { column_name: 'status', values: ['lost'] }, 'failed 2'],
  [
    'dbt_utils.accepted_range',
    { column_name: 'low', min_value: 0, max_value: 50, inclusive: false },
    'failed 2',
  ],
  ['dbt_utils.accepted_range', { column_name: 'low', max_value: 'high' }, 'passed'],
  [
    'dbt_utils.expression_is_true',
    { expression: 'low < high -- a range\nand id > 0\n' },
    'failed 1',
  ],
  ['dbt_utils.expression_is_true', { column_name: 'id', expression: '< 4' }, 'failed 1'],
  [
    'dbt_utils.unique_combination_of_columns',
    { combination_of_columns: ['id', 'status'] },
    'passed',
  ],
  ['dbt_utils.not_empty_string', { column_name: 'status' }, 'failed 1'],
  ['dbt_utils.not_null_proportion', { column_name: 'id', at_least: 0.8 }, 'passed'],
  [
    'dbt_utils.not_null_proportion',
    { column_name: 'id', at_least: 0.8, group_by_columns: ['customer'] },
    'failed 1',
  ],
  ['dbt_utils.at_least_one', { column_name: 'id', group_by_columns: ['status'] }, 'failed 1'],
  ['dbt_utils.not_constant', { column_name: 'status' }, 'passed'],
  ['dbt_utils.recency', { field: 'day', datepart: 'day', interval: 1 }, 'failed'],
  ['dbt_utils.equal_rowcount', { compare_model: customers }, 'failed'],
  [
    'dbt_utils.equal_rowcount',
    { compare_model: customers, group_by_columns: ['status'] },
    'failed 3',
  ],
  [
    'dbt_utils.fewer_rows_than',
    { compare_model: customers, config: { where: 'id = 1' } },
    'passed',
  ],
  [
    'dbt_utils.fewer_rows_than',
    { compare_model: customers, config: { where: 'id = 2' } },
    'failed 1',
  ],
  ['dbt_utils.equality', { compare_model: customers, compare_columns: ['status'] }, 'failed 2'],
  [
    'dbt_utils.cardinality_equality',
    { column_name: 'customer', to: customers, field: 'id' },
    'failed 2',
  ],
  ['dbt_utils.sequential_values', { column_name: 'id' }, 'failed 2'],
  ['dbt_utils.sequential_values', { column_name: 'day', datepart: 'day' }, 'failed 1'],
  [
    'dbt_utils.mutually_exclusive_ranges',
    { lower_bound_column: 'low', upper_bound_column: 'high' },
    'failed 2',
  ],
  ['my_own_test', {}, refused('does not know it')],
];

test('each test gives one result, in order, with its own meaning', async () => {
  const data_tests = CASES.map(([name, options]) => ({ [name]: options }));
  const results = await judgedBy({ models: [{ name: 'orders', data_tests }] }, TABLES);
  expect(results.map((result, index) => [...CASES[index].slice(0, 2), verdictOf(result)])).toEqual(
    CASES,
  );
});

const TWO_MODELS = lines(
  'models:',
  '  - name: customers',
  '    columns: [{ name: id, tests: [unique] }]',
  '  - name: orders',
  '    columns:',
  '      - name: id',
  '        tests:',
  '          - not_null',
  '          - unique: { config: { enabled: false } }',
  '          - { name: small, test_name: accepted_values, values: [1, 2] }',
  '  - name: payments',
);

test("the table's name picks its model", async () => {
  const results = await judgedBy(TWO_MODELS, TABLES, { table: 'orders' });
  expect(results.map(({ sentence, line }) => [sentence, line])).toEqual([
    ['"id" is never missing', 8],
    ['"id" is one of 1, 2', 10],
  ]);
});

test.each([
  [{ table: 'export' }, 'several tables: "customers", "orders". Choose one with --model'],
  [{ table: 'payments' }, 'none for "payments"'],
  [{ table: 'orders', model: 'order' }, 'none for "order"'],
])('no model is guessed for %j', async (choice, message) => {
  await expect(judgedBy(TWO_MODELS, TABLES, choice)).rejects.toThrow(message);
});
