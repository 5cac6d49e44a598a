import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { wordsOf } from '../src/transforms/command-line.js';
import { folderWith } from './folder.js';

const PAGES = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

const blocksOf = (page) =>
  [...readFileSync(page, 'utf8').matchAll(/^```(\w+)(?: title="(.*?)")?\n([^]*?)^```$/gm)].map(
    ([, language, title, text]) => ({ language, title, text }),
  );

test.each(PAGES.filter((page) => blocksOf(page).some(({ language }) => language === 'console')))(
  'the commands in %s print what it shows',
  async (page) => {
    const folder = folderWith();
    for (const { language, title, text } of blocksOf(page)) {
      if (title) folder.write({ [title]: text });
      for (const session of language === 'console' ? text.split(/^\$ /m).slice(1) : []) {
        const [command, ...shown] = session.trimEnd().split('\n');
        const [program, ...args] = wordsOf(command);
        const { stdout, stderr } = await (program === 'node'
          ? folder.node(args)
          : folder.rowproof(args));
        expect(`${stderr}${stdout}`.split('\n')).toEqual(expect.arrayContaining(shown));
      }
    }
  },
);

// A page's test file runs here as it stands, from a folder in which its imports resolve.
for (const page of PAGES) {
  for (const { title, text } of blocksOf(page).filter((block) =>
    block.title?.endsWith('.test.ts'),
  )) {
    describe(`${title} in ${page}`, async () => {
      mkdirSync('reports/docs', { recursive: true });
      writeFileSync(`reports/docs/${title}`, text);
      await import(/* @vite-ignore */ `${process.cwd()}/reports/docs/${title}`);
    });
  }
}
