import { expect, test } from 'vitest';
import { lines } from '../../../../test/folder.js';
import { judgedBy, verdictOf } from '../../../../test/imported.js';

// A field, a cell that is valid and one that is not.
const CASES = [
  [{ type: 'integer' }, '-12', '12.0'],
  [{ type: 'number' }, '1e3', '1,000'],
  [{ type: 'number', decimalChar: ',', bareNumber: false }, '€1,5', '1,5,0'],
  [{ type: 'boolean' }, '0', 'yes'],
  [{ type: 'date' }, '2024-02-29', '2023-02-29'],
  [
    { type: 'date', format: '%d/%m/%Y', constraints: { minimum: '01/02/2024' } },
    '01/03/2024',
    '03/01/2024',
  ],
  [{ type: 'datetime' }, '2024-01-26T15:00:00', '2024-01-26T15:00'],
  [{ type: 'time', constraints: { maximum: '12:00:00' } }, '09:00:00', '13:00:00'],
  [{ type: 'duration' }, 'P1DT2H', 'P1DT'],
  [{ type: 'geopoint' }, '90.5, 45.5', '45.5, 90.5'],
  [{ type: 'array', constraints: { maxLength: 2 } }, '[100, 200]', '[1,2,3]'],
  [{ type: 'string', format: 'email' }, 'a@example.com', 'a'],
  [{ type: 'string', constraints: { pattern: 'a|b' } }, 'b', 'ab'],
  [{ type: 'string', constraints: { enum: ['1'] } }, '1', '1.0'],
  [{ type: 'number', constraints: { enum: ['1'] } }, '1.0', '2'],
  [{ type: 'integer', categories: [{ value: 1, label: 'one' }] }, '1', '2'],
  [{ type: 'integer', missingValues: ['-'], constraints: { exclusiveMinimum: 0 } }, '-', '0'],
  [{ type: 'integer', missingValues: ['-9'], constraints: { required: true } }, '9', '-9'],
  [{ type: 'string', constraints: { minLength: 2, maxLength: 3 } }, 'éé', 'abcd'],
];

test('each field refuses just its bad cell', async () => {
  const fields = CASES.map(([field], index) => ({ name: `c${index}`, ...field }));
  const row = (at) => CASES.map((each) => `"${each[at]}"`).join(',');
  const table = lines(fields.map(({ name }) => name).join(','), row(1), row(2));
  const results = await judgedBy({ fields }, { 't.csv': table });
  const troubles = results.filter(({ status }) => status !== 'passed');
  expect(
    troubles.map(({ sentence, samples }) => [
      /c\d+/.exec(sentence)[0],
      samples.map(({ row }) => row),
    ]),
  ).toEqual(fields.map(({ name }) => [name, [2]]));
});

test('a data package gives the header, the keys and the references of its resource', async () => {
  const schema = {
    fields: [{ name: 'id' }, { name: 'shop', constraints: { odd: true } }, { name: 'parent' }],
    primaryKey: 'id',
    uniqueKeys: [['shop', 'parent']],
    foreignKeys: [
      { fields: 'parent', reference: { resource: '', fields: 'id' } },
      { fields: ['shop'], reference: { resource: 'shops', fields: ['code'] } },
    ],
  };
  const resources = [
    { name: 'shops', schema: { fields: [{ name: 'code' }] } },
    { name: 'sales', path: 'data/t.csv', schema },
  ];
  const tables = {
    't.csv': lines('id,parent,shop', '1,,a', '2,,a', '3,9,b'),
    'shops.csv': lines('code', 'a'),
  };
  expect((await judgedBy({ resources }, tables, { table: 't' })).map(verdictOf)).toEqual([
    'failed',
    'passed',
    expect.stringContaining('error: odd on "shop" cannot be carried over'),
    'passed',
    'passed',
    'failed 1',
    'failed 1',
  ]);
});

test.each([
  ['{ "fields": [\n{ "type": "integer" }] }', /rules\.yml:2: "fields.0.name" must be a name/],
  ['{ "fields": [\n', /rules\.yml:2: this is not valid JSON or YAML/],
  ['a: 1', /holds no rules that rowproof knows/],
  ['expectations: []', /holds no rules, so nothing would be checked/],
])('a file that cannot be used is refused: %j', async (text, message) => {
  await expect(judgedBy(text, { 't.csv': 'a\n1\n' })).rejects.toThrow(message);
});
