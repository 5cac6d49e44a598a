import { expect, test } from 'vitest';
import { lines } from '../../../../test/folder.js';
import { judgedBy, verdictOf } from '../../../../test/imported.js';

const TABLES = {
  'orders.csv': lines(
    'id,cust,unit,price,day',
    '1,7,kg,0.3,31.01.2024',
    '2,8,kg,0.25,30.02.2024',
    '3,9,N/A,0,',
    '4,,kg,,',
  ),
  'customers.csv': lines('id', '7', '8'),
};

// Each line that holds a rule ends in its verdict.
const CONTRACT = `apiVersion: v3.1.0
kind: DataContract
schema:
  - name: orders
    properties:
      - name: id # passed, passed
        primaryKey: true
        logicalType: integer # passed
        logicalTypeOptions:
          format: u8 # passed
          exclusiveMaximum: 4 # failed 1
      - name: customer
        physicalName: cust
        required: true # failed 1
        relationships:
          - to: customers.id # failed 1
      - name: unit
        unique: true # failed 3
        logicalTypeOptions:
          pattern: g$ # failed 1
        quality:
          - { metric: invalidValues, arguments: { validValues: [kg] }, mustBe: 0, severity: warning } # warned 1
          - { metric: missingValues, arguments: { missingValues: [N/A] }, mustBeLessThan: 25, unit: percent } # failed 1
          - { metric: duplicateValues, mustBe: 2 } # passed
          - { rule: validValues, validValues: [kg, N/A] } # passed
      - name: price
        logicalTypeOptions:
          multipleOf: 0.1 # failed 1
          minimum: 0 # failed 1
          exclusiveMinimum: true
        quality:
          - { metric: nullValues, mustBeLessOrEqualTo: 1 } # passed
          - { type: sql, query: 'SELECT count(*) FROM {object} WHERE {property} > 0;', mustBe: 2 } # passed
      - name: day
        logicalType: date
        logicalTypeOptions:
          format: dd.MM.yyyy # failed 1
    quality:
      - { metric: rowCount, mustBeGreaterOrEqualTo: 4 } # passed
      - { metric: rowCount, mustBeBetween: [1, 4] } # failed 1
      - { metric: rowCount, mustBeGreaterThan: 1, mustBeLesThan: 2 } # error
      - { metric: duplicateValues, arguments: { properties: [unit, day] }, mustBe: 0 } # passed
      - { type: sql, query: SELECT max(id) FROM orders, mustNotBe: 4 } # failed 1
      - { type: text, description: It is right. } # error
      - { type: custom, engine: soda, implementation: x } # error
      - type: custom # failed
        engine: greatExpectations
        implementation: |
          type: expect_table_row_count_to_be_between
          kwargs: { minValue: 5 }
`;

test('each rule gives one result, on its line, with its own meaning', async () => {
  const wanted = CONTRACT.split('\n').flatMap(
    (line, index) =>
      line
        .split(' # ')[1]
        ?.split(', ')
        .map((verdict) => `${index + 1} ${verdict}`) ?? [],
  );
  const results = await judgedBy(CONTRACT, TABLES);
  expect(
    results.map(
      (result) => `${result.line} ${verdictOf(result).replace(/: .*cannot be carried over.*/, '')}`,
    ),
  ).toEqual(wanted);
});

test('a nested property is required only where its parent is there', async () => {
  const properties = [
    { name: 'address', logicalType: 'object', properties: [{ name: 'city', required: true }] },
  ];
  const contract = {
    apiVersion: 'v3.0.2',
    kind: 'DataContract',
    schema: [{ name: 't', properties }],
  };
  const rows = [{ address: { city: 'Bonn' } }, { address: { city: null } }, { address: null }];
  const results = await judgedBy(contract, { 't.json': JSON.stringify(rows) });
  expect(results.map(verdictOf)).toEqual(['passed', 'passed', 'failed 1']);
});
