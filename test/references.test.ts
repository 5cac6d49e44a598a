import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { REFERENCES } from '../scripts/references.mjs';

test.each(Object.entries(REFERENCES))('%s is up to date (npm run docs)', (path, text) => {
  expect(readFileSync(path, 'utf8')).toBe(text);
});
