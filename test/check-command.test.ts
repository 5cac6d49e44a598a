import { expect, test } from 'vitest';
import { folderWith, lines } from './folder.js';

const files = {
  't.csv': lines('id,user,day', '1,7,2025-06-09', '2,8,2025-06-08'),
  'users.json': '[{"id":7}]',
  'c.feature': 'Feature: C\n  Scenario: C\n    Then "id" is unique\n',
};

test('check gives results in order, and splits the table', async () => {
  const folder = folderWith(files);
  const sentences = [
    '"user" is found in "id" of "users"',
    'the newest "day" is at most 1 day old',
  ].flatMap((each) => ['-e', each]);
  const flags =
    '--suite c.feature --table users=users.json --now 2025-06-10T15:00Z --valid-rows ok.csv --failing-rows bad.csv --format json';
  expect(
    await folder.rowproof(['check', 't.csv', ...sentences, ...flags.split(' ')]),
  ).toMatchObject({
    exit: 1,
    json: {
      formatVersion: 1,
      status: 'failed',
      rowCount: 2,
      notes: [],
      results: [
        { status: 'passed' },
        {
          failing: 1,
          passing: 1,
          skipped: 0,
          observed: null,
          samples: [{ row: 2, values: { user: '8' } }],
        },
        { status: 'passed' },
      ],
    },
  });
  expect(folder.read('ok.csv')).toBe(lines('id,user,day', '1,7,2025-06-09'));
  expect(folder.read('bad.csv')).toContain('2,8,2025-06-08,2,"""user"" is found in');
  expect(folder.has('reports')).toBe(false);
});

test.each([
  [['check', 't.csv', '-e', '"idd" is unique', '--valid-rows', 'ok.csv'], 'No rows were written'],
  [['check', 't.csv', '-e', '"id" is unique', '--valid-rows', 't.csv'], 'would replace a file'],
  [['show', 't.csv', '--type', 'zip=text'], 'no such column'],
  [['chek'], 'Did you mean check?'],
])('%j cannot run, and says why', async (args, message) => {
  const folder = folderWith(files);
  expect(await folder.rowproof(args)).toMatchObject({
    exit: 2,
    stderr: expect.stringContaining(message),
  });
  expect([folder.has('ok.csv'), folder.read('t.csv')]).toEqual([false, files['t.csv']]);
});

test('--explain prints SQL and judges nothing', async () => {
  const { exit, stdout } = await folderWith(files).rowproof([
    'check',
    't.csv',
    '-e',
    '"id" is above 5',
    '--explain',
  ]);
  expect([exit, stdout]).toEqual([0, expect.stringMatching(/^-- "id" is above 5\nSELECT [^]*> 5/)]);
});

test('show gives the types and the exact values', async () => {
  expect(
    (
      await folderWith(files).rowproof([
        'show',
        't.csv',
        '--limit',
        '1',
        '--type',
        'user=text',
        '--format',
        'json',
      ])
    ).json,
  ).toEqual({
    formatVersion: 1,
    rowCount: 2,
    columns: [
      { name: 'id', type: 'integer' },
      { name: 'user', type: 'text' },
      { name: 'day', type: 'date' },
    ],
    rows: [['1', '7', '2025-06-09']],
    notes: [],
  });
});
