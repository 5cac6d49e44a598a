import { execFileSync } from 'node:child_process';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { folderWith, lines, PROGRAM } from './folder.js';

test('show reads standard input of any format, with options as flags', () => {
  const args = [
    PROGRAM,
    'show',
    '-',
    '--no-header',
    '--decimal',
    ',',
    '--stats',
    '--format',
    'json',
  ];
  const output = execFileSync(process.execPath, args, {
    input: gzipSync('1.000;a\n2,5;a\n'),
    cwd: folderWith().root,
  });
  expect(JSON.parse(String(output))).toMatchObject({
    rows: [
      ['1000', 'a'],
      ['2.5', 'a'],
    ],
    columns: [
      { name: 'column_1', stats: { minimum: '2.5' } },
      { stats: { commonest: [{ value: 'a', count: 2 }] } },
    ],
  });
});

test('a feature and a config pasted from a word processor and saved as UTF-16 run, under their own paths', async () => {
  const windows = (...text) => Buffer.from(`\ufeff${text.join('\r\n')}\r\n`, 'utf16le');
  const folder = folderWith({
    'rowproof.config.yaml': windows('missing:\u00a0“-”'),
    'features/t.csv': lines('n;day', '1;03/04/2025', '-;05/06/2025'),
    'features/a.feature': windows(
      'Feature: A',
      '  Scenario: Not chosen',
      '    Then this is no sentence',
      '  Scenario: Chosen',
      '\u00a0\u00a0\u00a0\u00a0Given\u00a0the table “t” from “./t.csv” read with:',
      '      | date-order | mdy |',
      '    Then “day” is at most 2025-05-31',
      '    And “n” is never missing',
    ),
  });
  const { exit, json } = await folder.rowproof([
    'test',
    'features/a.feature:4',
    '--format',
    'json',
  ]);
  expect([exit, json.scenarios]).toMatchObject([
    1,
    [
      {
        file: 'features/a.feature',
        steps: [{ status: 'passed' }, { status: 'passed' }, { status: 'failed', failing: 1 }],
      },
    ],
  ]);
});
