import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{src,test,fixtures}/**/*.test.ts'],
    // Imports of "rowproof" reach the build, as they do in a user's project.
    server: { deps: { external: [/[/\\]dist[/\\]/] } },
    // Files share a process, and with it one engine. No test leaves state behind.
    isolate: false,
    maxWorkers: '100%',
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
