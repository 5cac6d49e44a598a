import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { folderWith, lines } from './folder.js';

const executablePath = process.env.PATH.split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)))
  .find((path) => existsSync(path));

const MARKUP = '</td><img src=pixel.png onerror=alert(1)><script>alert(2)</script>&amp;';
const WIDE = 'a long remark that takes the table past the edge of a phone';

const folder = folderWith({
  'old.csv': lines('id,<i>name</i>,pay,remark', `1,ann,10,${WIDE}`, '2,bob,20,', '3,cy,30,'),
  'new.csv': lines('id,<i>name</i>,pay,remark', `1,${MARKUP},1000,`, '2,bob,2000,', '3,cy,3000,'),
  'features/a.feature': `Feature: Pay
  Scenario: It passes
    Given the table "new" from "new.csv"
    Then "id" is unique
  Scenario: It <b>fails</b>
    Given the table "old" from "old.csv"
    And the table "new" from "new.csv"
    Then "<i>name</i>" matches "^[a-z]+$"
    And it matches the table "old" by "id"
`,
});

test.each(['json', 'junit', 'markdown'])('annotations stay out of --format %s', async (format) => {
  const env = { GITHUB_ACTIONS: 'true', GITHUB_WORKSPACE: undefined };
  const { stdout, stderr, exit } = await folder.rowproof(['test', '--format', format], env);
  expect(exit).toBe(1);
  expect(stdout).not.toContain('::error');
  expect(stderr.match(/^::error file=features\/a\.feature,line=\d+/gm)).toEqual([
    '::error file=features/a.feature,line=8',
    '::error file=features/a.feature,line=9',
  ]);
});

// In CI a missing browser is a failure, not a skip.
describe.skipIf(!executablePath && !process.env.CI)('the report in a browser', () => {
  const url = pathToFileURL(folder.path('reports/latest/index.html')).href;
  let browser;

  beforeAll(async () => {
    await folder.rowproof(['test']);
    const args = [
      '--disable-gpu',
      '--disable-quic',
      '--no-first-run',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
    ];
    browser = await chromium.launch({ executablePath, args });
  }, 120_000);
  afterAll(() => browser?.close());

  async function open(options = {}) {
    const page = await browser.newPage({ offline: true, ...options });
    const events = [];
    page.on('request', (request) => events.push(request.url()));
    page.on('console', (message) => events.push(message.text()));
    await page.goto(url);
    return { page, events };
  }

  test('asks for nothing but itself, and shows markup as text', async () => {
    const { page, events } = await open();
    expect(events).toEqual([url]);
    expect(await page.locator('img, script, i, summary b').count()).toBe(0);
    expect(await page.locator('td').allInnerTexts()).toContain(MARKUP);
    expect(await page.locator('summary').first().innerText()).toContain('It <b>fails</b>');
  });

  test('is worked by keyboard', async () => {
    const { page } = await open();
    const focused = () => page.evaluate('document.activeElement.textContent');
    const passed = page.getByText('"id" is unique');
    expect(await passed.isVisible()).toBe(false);
    for (let tabs = 0; tabs < 20 && !/^✓It passes/.test(await focused()); tabs++)
      await page.keyboard.press('Tab');
    await page.keyboard.press('Enter');
    expect(await passed.isVisible()).toBe(true);
  });

  test('links to every failing row', async () => {
    const { page } = await open();
    const target = await page.evaluate('document.links[0].href');
    expect(readFileSync(fileURLToPath(target), 'utf8')).toContain(MARKUP);
  });

  test('fits a phone', async () => {
    const { page } = await open({ viewport: { width: 360, height: 700 }, isMobile: true });
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);
  });

  test.each(['light', 'dark'])('has text of enough contrast in %s', async (colorScheme) => {
    const { page } = await open({ colorScheme });
    const [ground, ...inks] = await page.evaluate(`[
      getComputedStyle(document.body).backgroundColor,
      ...new Set([...document.querySelectorAll('body *')].map((each) => getComputedStyle(each).color)),
    ]`);
    // WCAG 2's relative luminance, and its least ratio for text.
    const luminance = (color) =>
      [0.2126, 0.7152, 0.0722].reduce((sum, weight, index) => {
        const part = color.match(/\d+/g)[index] / 255;
        return sum + weight * (part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4);
      }, 0.05);
    expect(luminance(ground) > 0.5).toBe(colorScheme === 'light');
    for (const ink of inks) {
      const ratio = luminance(ink) / luminance(ground);
      expect(Math.max(ratio, 1 / ratio)).toBeGreaterThan(4.5);
    }
  });
});
