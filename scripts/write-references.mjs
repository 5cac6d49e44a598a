// Writes the pages of the manual that come from the code. A test fails when they are out of date.
import { writeFileSync } from 'node:fs';
import { REFERENCES } from './references.mjs';

for (const [path, text] of Object.entries(REFERENCES)) writeFileSync(path, text);
