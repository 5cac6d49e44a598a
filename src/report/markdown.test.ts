import { expect, test } from 'vitest';
import { projectWith } from '../../test/in-process.js';
import { bareResult } from '../expectations/result.js';
import { checkAsMarkdown } from './markdown.js';

test('a summary lists failures first, and keeps what users wrote as text', async () => {
  const result = await projectWith().check(
    [{ a: '```' }, { a: 'x' }],
    'it has 2 rows',
    '"a" matches "x|<b>"',
  );
  const lines = checkAsMarkdown('t.csv', result).split('\n');
  expect(lines.slice(0, 8)).toEqual([
    '### ✗ `t.csv`: 2 rows, 2 checks: 1 passed, 1 failed',
    '',
    '| Outcome | Check | Failing | Passing | Skipped |',
    '| --- | --- | --: | --: | --: |',
    '| ✗ failed | <code>"a" matches "x&#124;&#60;b&#62;"</code> | 1 | 1 | 0 |',
    '| ✓ passed | `it has 2 rows` |  |  |  |',
    '',
    '````text',
  ]);
});

test('a summary fits a comment on a pull request, and counts what it leaves out', () => {
  const results = Array.from({ length: 3000 }, () => bareResult('"a" is 1', 'failed', 'no'));
  const text = checkAsMarkdown('t', { status: 'failed', rowCount: 1, notes: [], results });
  expect(text.length).toBeLessThan(65_536);
  const left = Number(/([\d,]+) more not shown/.exec(text)[1].replace(',', ''));
  expect(text.match(/✗ failed/g).length + left).toBe(3000);
});
