import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from './folder.js';

const data = process.env.ROWPROOF_REAL_DATA;

const clean = (kilograms) => `
  export const clean = (players: Record<string, string>[]) => players.map((player) => ({
    name: player.full_name,
    version: player.version,
    team: player.team ?? 'No Team',
    weight: ${kilograms},
    salary: Number(player.salary.slice(1)),
  }));`;

// The golden holds public data, so it is made afresh in a temporary folder.
test.skipIf(!data)(
  'a bug in a cleaning function fails its golden, with the changed cells shown',
  async () => {
    const folder = folderWith({
      'clean.ts': clean("parseFloat(player.weight.split('/')[1])"),
      'features/nba.feature': `Feature: Players
      Scenario: Cleaning
        Given the table "players" from "\${DATA}/nba/nba2k-full.csv"
        When I apply "clean" from "clean.ts"
        Then the key is "name", "version"
        And "team" is never missing
        And the sum of "salary" is 4,026,745,528
        And it matches the golden "players" by "name", "version"`,
    });
    const run = (...args) => folder.rowproof(['test', ...args], { DATA: resolve(data) });
    expect((await run('--update')).exit).toBe(0);
    expect((await run()).exit).toBe(0);
    folder.write({ 'clean.ts': clean('parseFloat(player.weight)') });
    const { exit, stdout } = await run();
    expect([exit, stdout]).toEqual([
      1,
      expect.stringMatching(/439 of 439 rows changed[^]*NBA2k20 +[\d.]+ → \d+/),
    ]);
  },
);
