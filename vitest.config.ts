import { defineConfig } from 'vitest/config';

// Tests at full size are too slow for every pull request, and run under `npm run nightly`.
const isNightly = process.argv.includes('--mode=nightly');

export default defineConfig({
  test: {
    include: [`{src,test,fixtures}/**/*${isNightly ? '.nightly' : ''}.test.ts`],
    exclude: isNightly ? [] : ['**/*.nightly.test.ts'],
    // Imports of "rowproof" reach the build, as they do in a user's project.
    server: { deps: { external: [/[/\\]dist[/\\]/] } },
    // Files share a process, and with it one engine. No test leaves state behind.
    isolate: false,
    reporters: ['dot'],
    maxWorkers: '100%',
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
