import { expect, test } from 'vitest';
import { lines } from '../../../../test/folder.js';
import { judgedBy, verdictOf } from '../../../../test/imported.js';

const TABLE = lines(
  'n,m,kind,"it\'s ""odd""",at,doc',
  '1,1,a,x\\,2024-01-31T00:00,"{""a"":1,""b"":[1,2]}"',
  '2,,a,y,2024-01-31T09:30,"{""a"":1.5}"',
  '3,9,b,y,2024-01-01T00:00,oops',
  '10,1,,y,,',
  ',,b,,,',
);

const refused = (reason) => expect.stringMatching(new RegExp(`^error: expect_.*${reason}`));
const pandas = (row_condition) => ({ row_condition, condition_parser: 'pandas' });
const quantile = (rank, low, high) => ({
  quantile_ranges: { quantiles: [rank], value_ranges: [[low, high]] },
});

const CASES = [
  [
    'column_values_to_be_between',
    { column: 'n', min_value: 1, max_value: 10, strict_max: true },
    'failed 1',
  ],
  ['column_values_to_be_between', { column: 'n', min_value: 2, mostly: 0.75 }, 'passed'],
  ['column_values_to_be_between', { column: 'n', min_value: 2, mostly: 0.76 }, 'failed 1'],
  ['column_values_to_be_between', { column: 'at', max_value: '2024-01-31' }, 'failed 1'],
  ['column_values_to_be_between', { column: 'n', max_value: { $PARAMETER: 'most' } }, 'failed 1'],
  [
    'column_values_to_be_between',
    { column: 'n', max_value: { $PARAMETER: 'x' } },
    refused('"x" has no value'),
  ],
  [
    'column_values_to_be_between',
    { column: 'n', max_valeu: 1 },
    refused('Did you mean "max_value"'),
  ],
  [
    'column_values_to_be_in_set',
    { column: 'it\'s "odd"', value_set: ['x\\', 'line\nbreak'] },
    'failed 3',
  ],
  [
    'column_values_to_be_in_set',
    { column: 'kind', value_set: ['a', null], mostly: 0.6 },
    'failed 2',
  ],
  ['column_values_to_be_in_set', { column: 'kind', value_set: [] }, 'failed 4'],
  [
    'column_values_to_not_be_in_set',
    { column: 'at', value_set: ['2024-01-31 09:30:00'] },
    'failed 1',
  ],
  ['column_values_to_not_be_in_set', { column: 'kind', value_set: [1] }, 'passed'],
  ['column_values_to_not_be_in_set', { column: 'n', value_set: [1, 10] }, 'failed 2'],
  ['column_values_to_be_increasing', { column: 'n', parse_strings_as_datetimes: false }, 'passed'],
  ['column_values_to_match_regex', { column: 'n', regex: '0' }, 'failed 3'],
  [
    'column_values_to_match_regex_list',
    { column: 'n', regex_list: ['1', '0'], match_on: 'all' },
    'failed 3',
  ],
  ['column_values_to_match_like_pattern', { column: 'kind', like_pattern: '.' }, 'failed 4'],
  [
    'column_values_to_match_like_pattern',
    { column: 'kind', like_pattern: '!_', escape: '!' },
    'failed 4',
  ],
  [
    'column_values_to_be_in_type_list',
    { column: 'n', type_list: ['VARCHAR(3)', 'int64'] },
    'passed',
  ],
  ['column_values_to_be_of_type', { column: 'kind', type_: 'IntegerType' }, 'failed 4'],
  [
    'column_values_to_match_json_schema',
    { column: 'doc', json_schema: { properties: { a: { type: 'integer' } } } },
    'failed 2',
  ],
  [
    'column_values_to_match_json_schema',
    { column: 'doc', json_schema: { properties: { b: { items: { maximum: 1 } } } } },
    'failed 2',
  ],
  [
    'column_values_to_match_json_schema',
    { column: 'doc', json_schema: { $ref: '#/x' } },
    refused('"\\$ref"'),
  ],
  // The mean is 4 and the deviation 4.08, so 10 lies 1.47 deviations out.
  [
    'column_value_z_scores_to_be_less_than',
    { column: 'n', threshold: 1.4, double_sided: true },
    'failed 1',
  ],
  [
    'column_value_z_scores_to_be_less_than',
    { column: 'n', threshold: 1.5, double_sided: true },
    'passed',
  ],
  // The upper fence is 4.75 + 1.5 × 3.
  ['column_values_to_not_be_outliers', { column: 'n' }, 'failed 1'],
  // Interpolation would give 4.75.
  ['column_quantile_values_to_be_between', { column: 'n', ...quantile(0.75, 3, 3) }, 'passed'],
  ['column_quantile_values_to_be_between', { column: 'n', ...quantile(0.75, 4, 5) }, 'failed 1'],
  [
    'column_max_to_be_between',
    { column: 'n', min_value: 9, max_value: 11, strict_min: true },
    'passed',
  ],
  [
    'column_mean_to_be_between',
    { column: 'n', min_value: 4, max_value: 5, strict_min: true },
    'failed 1',
  ],
  ['column_most_common_value_to_be_in_set', { column: 'kind', value_set: ['a', 'b'] }, 'failed 1'],
  ['column_distinct_values_to_equal_set', { column: 'n', value_set: [1, 2, 3, 4] }, 'failed 2'],
  // ½ ln(½ / 0.9) + ½ ln(½ / 0.1) is 0.511.
  [
    'column_kl_divergence_to_be_less_than',
    {
      column: 'kind',
      partition_object: { values: ['a', 'b'], weights: [0.9, 0.1] },
      threshold: 0.51,
    },
    'failed 1',
  ],
  [
    'column_kl_divergence_to_be_less_than',
    { column: 'n', partition_object: { bins: [1, 3, 10], weights: [0.9, 0.1] }, threshold: 0.52 },
    'passed',
  ],
  ['column_pair_values_to_be_equal', { column_A: 'n', column_B: 'm' }, 'failed 3'],
  [
    'column_pair_values_a_to_be_greater_than_b',
    { column_A: 'n', column_B: 'm', ignore_row_if: 'either_value_is_missing' },
    'failed 2',
  ],
  ['compound_columns_to_be_unique', { column_list: ['at', 'doc'] }, 'passed'],
  [
    'compound_columns_to_be_unique',
    { column_list: ['at', 'doc'], ignore_row_if: 'never' },
    'failed 2',
  ],
  ['column_to_exist', { column: 'm', column_index: 0 }, 'failed 1'],
  ['table_columns_to_match_set', { column_set: ['n'] }, 'failed'],
  ['column_values_to_not_be_null', { column: 'm', ...pandas('kind == "a" & n < 2') }, 'passed'],
  [
    'column_values_to_be_between',
    { column: 'n', max_value: 3, ...pandas("kind != 'a'") },
    'failed 1',
  ],
  [
    'column_values_to_be_unique',
    { column: 'm', ...pandas('n in [1, 2] or (kind.notnull())') },
    'passed',
  ],
  [
    'table_row_count_to_equal',
    { value: 2, row_condition: 'col("at") >= date("2024-01-31")' },
    'passed',
  ],
  [
    'table_row_count_to_equal',
    { value: 2, row_condition: { type: 'nullity', column: { name: 'm' }, is_null: true } },
    'passed',
  ],
  ['table_row_count_to_equal', { value: 2, ...pandas('n + m > 2') }, refused('row_condition')],
  ['column_values_to_be_prime', { column: 'n' }, refused('prime on "n" cannot be carried over')],
];

test('each expectation gives one result, in order, with its own meaning', async () => {
  const expectations = CASES.map(([type, kwargs]) => ({ type: `expect_${type}`, kwargs }));
  const results = await judgedBy(
    { expectations, suite_parameters: { most: 3 } },
    { 't.csv': TABLE },
  );
  expect(results.map((result, index) => [...CASES[index].slice(0, 2), verdictOf(result)])).toEqual(
    CASES,
  );
});

test('a 0.18 suite in YAML keeps long integers exact, and each result names its line', async () => {
  const suite = lines(
    'expectations:',
    '  - expectation_type: expect_column_values_to_be_in_set',
    '    kwargs: { column: id, value_set: [9007199254740993] }',
    '  - expectation_type: expect_column_distinct_values_to_contain_set',
    '    kwargs: { column: id, value_set: [9007199254740993] }',
  );
  const results = await judgedBy(suite, { 't.csv': lines('id', '9007199254740992') });
  expect(results.map((result) => [result.line, verdictOf(result)])).toEqual([
    [2, 'failed 1'],
    [4, 'failed 1'],
  ]);
});

test('a rule for rows holds where there are none, and a count of rows does not', async () => {
  const expectations = [
    { type: 'expect_column_values_to_not_be_null', kwargs: { column: 'id' } },
    { type: 'expect_table_row_count_to_be_between', kwargs: { min_value: 1 } },
  ];
  const results = await judgedBy({ expectations }, { 't.csv': 'id,n\n' });
  expect(results.map(verdictOf)).toEqual(['passed', 'failed']);
});

test("a query shows none of a masked column's values", async () => {
  const expectations = [
    ['distinct_values_to_equal_set', { value_set: [1] }],
    ['most_common_value_to_be_in_set', { value_set: [1] }],
    ['quantile_values_to_be_between', quantile(0.5, 0, 1)],
    ['max_to_be_between', { min_value: 0, max_value: 1, strict_max: true }],
  ].map(([type, kwargs]) => ({
    type: `expect_column_${type}`,
    kwargs: { column: 'pay', ...kwargs },
  }));
  const tables = { 't.csv': lines('pay', '987') };
  const results = await judgedBy({ expectations }, tables, { settings: { mask: ['pay'] } });
  expect(results.map(({ status }) => status)).toEqual(Array(4).fill('failed'));
  expect(JSON.stringify(results).replace(/#[0-9a-f]{24}/g, '')).not.toContain('987');
});
