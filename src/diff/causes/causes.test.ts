import { expect, test } from 'vitest';
import { compare } from '../../../test/compare.js';

const column = (values) => [
  'id,x',
  ...values.split('|').map((value, index) => `${index},${value}`),
];
const causesOf = async (before, after, options) =>
  (await compare(before, after, options)).causes.map(({ kind, rows, message }) => [
    kind,
    rows,
    message,
  ]);

test.each([
  ['1.25|3.5|8', '125|350|800', 'scaled', 3, 'all 3 new values are the old ones × 100'],
  ['90|45|1', '1.5|0.75|1', 'scaled', 2, 'all 2 new values are the old ones ÷ 60'],
  ['4.35|1.1', '434.99999999999994|110.00000000000001', 'scaled', 2, '× 100'],
  ['1.25|3.5|8', '125|350|801', 'scaled', 2, '2 of 3 new values'],
  ['1.50|2|3', '150|200|n.a.', 'scaled', 2, '× 100'],
  ['-1|2.5|7', '1|4.5|9', 'shifted', 3, 'the old ones + 2'],
  ['0.1|0.7', '0.30000000000000004|0.8999999999999999', 'shifted', 2, '+ 0.2'],
  [
    '90071992547409931|90071992547409935',
    '90071992547409930|90071992547409934',
    'shifted',
    2,
    '− 1',
  ],
  [
    '2024-01-01 10:00|2024-02-01 23:30',
    '2024-01-01 15:30|2024-02-02 05:00',
    'shifted',
    2,
    '5 hours 30 minutes later',
  ],
  ['2024-03-01|2024-01-01', '2024-02-29|2023-12-31', 'shifted', 2, '1 day earlier'],
  ['23:30|10:00', '00:30|11:00', 'shifted', 2, '1 hour later'],
  ['1.254|3.509|8.096|0.125', '1.25|3.51|8.1|0.12', 'rounded', 4, 'rounded to 2 decimals'],
  ['1.9|-3.7|0.2', '1|-3|0', 'rounded', 3, 'cut to whole numbers'],
  ['1234|5678|149', '1200|5700|100', 'rounded', 3, 'the nearest 100'],
  ['1|-2.5|0', '-1|2.5|0', 'sign', 2, 'the opposite sign'],
  ['ann|Émile', 'Ann|ÉMILE', 'case', 2, 'upper and lower case'],
  ['a b|c', 'a\u00a0b|"c "', 'whitespace', 2, 'white space'],
  ['1|2|3', '|2|', 'became-missing', 2, 'are missing'],
  ['|b', 'a|b', 'filled', 1, 'the new value is where one was missing'],
  ['NY|NY|CA', 'New York|New York|CA', 'recoded', 2, 'from "NY" to "New York"'],
  ['10|10|3', '20|20|3', 'recoded', 2, 'from 10 to 20'],
  [
    '2024-03-04|2024-01-02|2024-05-20',
    '2024-04-03|2024-02-01|2024-05-20',
    'day-month',
    2,
    'day and month',
  ],
  ['3/4/2024|10/11/2024', '4/3/2024|11/10/2024', 'day-month', 2, 'day and month'],
])('from %s to %s is %s', async (before, after, kind, rows, said) => {
  expect(await causesOf(column(before), column(after))).toEqual([
    [kind, rows, expect.stringContaining(said)],
  ]);
});

test.each([
  ['any one change is some factor and some shift', '3|5', '3|15'],
  ['a factor that is nearly right', '1.01|2.02|3.03', '101.001|202.003|303.009'],
  [
    'a factor that only a float would take for right',
    '1.00000000000000000001|3.00000000000000000001',
    '2.00000000000000000003|6.00000000000000000004',
  ],
  ['a rounding that is a digit off', '1.254|3.509', '1.26|3.52'],
  ['infinity', 'Infinity|NaN', '1|2'],
  ['other words', 'ann|bob', 'anne|Bob '],
])('no cause is claimed for %s', async (_, before, after) => {
  expect(await causesOf(column(before), column(after))).toEqual([]);
});

test('a column can have several causes, and no cell counts twice', async () => {
  expect(await causesOf(column('1|2|3|4|5'), column('100|200|300||-5'))).toMatchObject([
    ['scaled', 3, expect.anything()],
    ['became-missing', 1, expect.anything()],
    ['sign', 1, expect.anything()],
  ]);
});

test.each([
  [
    'id,lat,lon 1,1.5,2 2,3,6 3,4,4',
    'id,lat,lon 1,2,1.5 2,6,3 3,4,4',
    'swapped',
    2,
    '"lat" and "lon" are swapped in 2 rows',
  ],
  ['id,a,b 1,x,1 2,y,2', 'id,c,d 2,2,y 1,9,x', 'renamed', 2, '"a" is now named "d"'],
  [
    'id,x 1,a 2,b',
    'id,x 1,a 1,a 2,b 2,b 3,c',
    'duplicated',
    2,
    '2 of 3 added rows are copies of rows that were there before',
  ],
  [
    'id,at,x 1,EU,1 2,US,1 3,EU,2 4,US,1',
    'id,at,x 1,EU,7 2,US,1 3,EU,5 4,US,1',
    'confined',
    2,
    'all 2 changed rows have "at" of "EU"; no other row does',
  ],
  [
    'id,at 1, 2,US 3, 4,EU',
    'id,at 2,US 4,EU',
    'confined',
    2,
    'all 2 removed rows have "at" missing; no other row does',
  ],
])('from %s to %s is %s', async (before, after, ...cause) => {
  expect(await causesOf(before, after)).toEqual([cause]);
});

test('a value that every row has confines nothing', async () => {
  expect(await causesOf('id,at,x 1,EU,1 2,EU,2 3,EU,3', 'id,at,x 1,EU,7 2,EU,5 3,EU,3')).toEqual(
    [],
  );
});
