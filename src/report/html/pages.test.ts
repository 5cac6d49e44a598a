import { parseHTML } from 'linkedom';
import { expect, test } from 'vitest';
import { projectWith } from '../../../test/in-process.js';
import { diffDetail } from './diff.js';
import { faultGrid } from './fault-grid.js';
import { resultsSection } from './results.js';

const parsed = ({ html }) => parseHTML(`<html><body>${html}</body></html>`).document;
const texts = (node, selector) =>
  [...node.querySelectorAll(selector)].map((each) => each.textContent);

test('failures come first, each with its counts, its share, its rows and a link to them all', async () => {
  const rows = [{ n: 1 }, { n: -2 }, { n: null }, { n: 3 }, { n: 4 }];
  const { results } = await projectWith().check(
    rows,
    'it has 5 rows',
    '"n" is above 0',
    '"m" is 1',
  );
  const kept = results.with(1, { ...results[1], failingFile: 'reports/latest/failing/a #1.csv' });
  const page = parsed(await resultsSection('Checks', kept));
  expect(texts(page, '.sentence')).toEqual(['?"m" is 1', '✗"n" is above 0', '✓it has 5 rows']);
  expect(texts(page, 'li.failed .counts')).toEqual(['1 failing (25%) · 3 passing · 1 skipped']);
  expect(texts(page, 'td')).toEqual(['2', '-2']);
  expect(page.querySelector('a').getAttribute('href')).toBe('failing/a%20%231.csv');
});

test('a diff shows each change, and a bar for each side of each bin', async () => {
  const bins = [
    { label: '<b>a</b>', before: 10, after: 5 },
    { label: '<b>a</b>', before: 0, after: 5 },
  ];
  const page = parsed(
    await diffDetail({
      rows: { changed: 5, same: 5 },
      cells: { kind: 5 },
      samples: [{ row: 1, values: { id: '1', kind: 'a ' }, before: { kind: 'a' } }],
      distributions: [{ column: 'kind', bins }],
    }),
  );
  expect(texts(page, 'td')).toEqual(['1', '1', 'a → "a "', 'kind', '5', '50%']);
  const widths = [...page.querySelectorAll('rect')].map((bar) => Number(bar.getAttribute('width')));
  expect(widths.map((width) => width / widths[0])).toEqual([1, 0.5, 0, 0.5]);
  expect(texts(page, 'svg text')).toContain('<b>a</b>');
  expect(page.querySelector('b')).toBeNull();
});

test('the grid has a cell for each column and kind of fault, and one miss marks it', () => {
  const page = parsed(
    faultGrid([
      { kind: 'lost', column: null, caught: true },
      { kind: 'swapped', column: 'a', caught: true },
      { kind: 'swapped', column: 'a', caught: false },
    ]),
  );
  expect([...page.querySelectorAll('tr')].map((row) => texts(row, 'th, td'))).toEqual([
    ['column', 'lost', 'swapped'],
    ['whole rows', '✓ caught', ''],
    ['a', '', '✗ missed 1 of 2'],
  ]);
});
