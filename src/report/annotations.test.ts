import { expect, test } from 'vitest';
import { bareResult } from '../expectations/result.js';
import { annotationsOf, withoutCommands } from './annotations.js';

test('an annotation names the line from the root of the repository, and stays one command', () => {
  const place = { file: 'features/a,b.feature', line: 7 };
  const results = [
    bareResult('it has 1 row', 'passed'),
    { ...bareResult('"a::b" is 1', 'failed', '50% fail\n::stop'), ...place },
    bareResult('"c" is 1, or warn', 'warned', 'no'),
  ];
  expect(annotationsOf(results, { root: '/repo/data', repository: '/repo' })).toEqual([
    '::error file=data/features/a%2Cb.feature,line=7,title="a%3A%3Ab" is 1::50%25 fail%0A::stop',
    '::warning title="c" is 1%2C or warn::no',
  ]);
});

test('a cell that is printed cannot be a command', () => {
  expect(withoutCommands('a::b\n  ::error::x\n1 ##[error]')).toBe(
    'a::b\n  :\u200b:error::x\n1 ##\u200b[error]',
  );
});
