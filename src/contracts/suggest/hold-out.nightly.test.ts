import fc from 'fast-check';
import { globSync } from 'tinyglobby';
import { expect, test } from 'vitest';
import { suggested } from '../../../test/contracts.js';
import { projectWith } from '../../../test/in-process.js';
import { writeFile } from '../../sources/write-file.js';
import { selectAll } from '../../table/selection.js';
import { storedCopy } from '../stored-copy.js';

const DATA = process.env.ROWPROOF_REAL_DATA;
const SEEDS = (process.env.ROWPROOF_HOLD_OUT_SEEDS ?? '4,5,6').split(',').map(Number);

/** Each half is a file of its own, so its types are found afresh, as those of a new delivery are. */
async function holdOut(path, seed) {
  const project = projectWith();
  const table = await project.session.readFile(path);
  const rows = Array.from({ length: await table.rowCount() }, (_, index) => index + 1);
  const size = Math.floor(rows.length / 2);
  const half = fc.shuffledSubarray(rows, { minLength: size, maxLength: size });
  const [chosen] = fc.sample(fc.noBias(half), { seed, numRuns: 1 });
  const isChosen = `rp_row IN (SELECT unnest(string_split('${chosen.join()}', ','))::BIGINT)`;
  for (const [name, keeps] of [
    ['seen.csv', isChosen],
    ['unseen.csv', `NOT ${isChosen}`],
  ])
    await writeFile(
      selectAll(await storedCopy(await table.settled(), keeps)),
      project.path(name),
      'program',
    );
  return (await project.check('unseen.csv', ...(await suggested(project, 'seen.csv')))).results;
}

test.skipIf(!DATA)(
  'of the sentences suggested from half a table, 95% hold on the other half',
  { timeout: 0 },
  async () => {
    const paths = globSync('**/*.csv', { cwd: DATA, ignore: ['formats/**'] }).sort();
    const lines = [];
    let [held, all] = [0, 0];
    for (const path of paths) {
      const results = [];
      for (const seed of SEEDS) results.push(...(await holdOut(`${DATA}/${path}`, seed)));
      const broken = results.filter(({ status }) => status !== 'passed' && status !== 'warned');
      [held, all] = [held + results.length - broken.length, all + results.length];
      lines.push(
        `${path}: ${results.length - broken.length} of ${results.length}`,
        ...broken.map(({ sentence }) => `    ${sentence}`),
      );
    }
    console.log(
      [...lines, `${held} of ${all} sentences hold, on ${paths.length} tables`].join('\n'),
    );
    expect(held / all).toBeGreaterThanOrEqual(0.95);
  },
);
