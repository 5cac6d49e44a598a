import { expect, test } from 'vitest';
import { projectWith } from '../../test/in-process.js';
import { goldensIn } from '../golden/golden-files.js';
import { Catalogue } from '../language/catalogue.js';
import { usageOf } from './unused-goldens.js';

const feature = (...steps) =>
  `Feature: F\n  Scenario Outline: S\n${steps.map((step) => `    Then ${step}\n`).join('')}    Examples:\n      | n   |\n      | pay |\n`;
const [NAMES_IT, NAMES_OTHER] = [
  feature('it matches the golden "<n>"'),
  feature('it matches the golden "other"'),
];

test.each([
  ['its owner is gone', 'a.feature', {}, 'unused'],
  ['its owner names another', 'a.feature', { 'a.feature': NAMES_OTHER }, 'unused'],
  ['an outline names it', 'a.feature', { 'a.feature': NAMES_IT }, 'used'],
  ['its feature has moved', 'a.feature', { 'b/c.feature': NAMES_IT }, 'used'],
  ['a test in code names it too', 'a.feature', { 'a.test.ts': "toMatchGolden('pay')" }, 'used'],
  [
    "its owner has a user's step",
    'a.feature',
    { 'a.feature': feature('all is as it was') },
    'unknown',
  ],
  ['its owner cannot be read', 'a.feature', { 'a.feature': 'nonsense' }, 'unknown'],
  [
    'its owner has a contract elsewhere',
    'a.feature',
    { 'a.feature': feature('it meets the contract "../c.feature"') },
    'unknown',
  ],
  [
    'code names only another',
    'a.ts',
    { 'a.ts': "import 'vitest'; toMatchGolden('other')" },
    'unused',
  ],
  ['code works out a name', 'a.ts', { 'a.ts': "toMatchGolden('p' + 'ay')" }, 'unknown'],
  ['code calls other code', 'a.ts', { 'a.ts': "import { check } from './check.js'" }, 'unknown'],
  ['it has no owner', null, {}, 'unknown'],
  ['it is damaged', 'a.feature', { 'golden/pay.json': '{' }, 'unknown'],
])('a golden where %s', async (_, owner, files, use) => {
  const description = JSON.stringify({
    formatVersion: 1,
    owner,
    data: 'csv',
    key: [],
    columns: [],
  });
  const { path, session } = projectWith({
    'golden/pay.csv': '\n',
    'golden/pay.json': description,
    ...files,
  });
  expect(await usageOf(goldensIn(path('golden')), session.project, new Catalogue())).toMatchObject([
    { use },
  ]);
});
