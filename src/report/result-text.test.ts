import { expect, test } from 'vitest';
import { projectWith } from '../../test/in-process.js';
import { checkAsJunit } from './junit.js';
import { resultLines } from './result-text.js';
import { showChange } from './sample-text.js';

test('a failure gives its counts, its place and its first rows', async () => {
  const rows = [
    { id: 'e1', salary: 41250 },
    { id: 'e2', salary: null },
    { id: 'e3', salary: -5 },
    { id: 'e4', salary: 1 },
  ];
  const project = projectWith();
  const place = { file: project.path('features/payroll.feature'), line: 16 };
  const { results } = await project.check(rows, {
    text: '"salary" is between 0 and 20000 in at least 99% of rows',
    place,
  });
  expect(
    resultLines({ ...results[0], failingFile: 'reports/latest/failing/payroll-16.csv' }),
  ).toEqual([
    '✗ "salary" is between 0 and 20000 in at least 99% of rows     features/payroll.feature:16',
    '  2 of 3 rows fail (66.7%); 1 row with no salary was skipped',
    '    row   id   salary',
    '      1   e1    41250',
    '      3   e3       -5',
    '  all 2: reports/latest/failing/payroll-16.csv',
  ]);
});

test.each([
  ['a', 'a ', 'a → "a "'],
  [null, '', 'missing → ""'],
  ['missing', 'NULL', '"missing" → NULL'],
  ['a b', 'a\u00a0b', 'a b → "a\\u{a0}b"'],
  ['caf\u00e9', 'cafe\u0301', 'caf\\u{e9} → "cafe\\u{301}"'],
  ['cat', 'c\u0430t', 'cat → c\\u{430}t'],
])('the difference between %j and %j can be seen', (before, after, shown) => {
  expect(showChange(before, after)).toBe(shown);
});

test('markup and control characters stay text in JUnit XML', async () => {
  const result = await projectWith().check(
    [{ a: '</failure>\u0001&' }],
    '"a" is "<b>"',
    '"b" is 1',
  );
  const xml = checkAsJunit('t', result);
  expect(xml.match(/<\/?\w+/g).join('')).toBe(
    '<testsuites<testsuite<testcase<failure</failure</testcase<testcase<error</error</testcase</testsuite</testsuites',
  );
  expect(xml).not.toContain('\u0001');
});
