import { isBad } from '../../basics/status.js';
import { UserError } from '../../basics/user-error.js';
import { counted, thousands } from '../../basics/wording.js';
import { storedCopy } from '../../contracts/stored-copy.js';
import { judgeBlock } from '../../expectations/judge-block.js';
import { troubleText } from '../../report/result-text.js';
import { ROW } from '../../table/relation.js';
import { requireNoGolden } from '../no-golden.js';
import { columnFaults, FAULT_KINDS, rowFaults } from './faults.js';
import { chosenBy } from './mutant.js';
import type { FaultResult, MutationResult } from './mutation-result.js';

import { Bench, type Mutation } from './bench.js';

const SAMPLE_ROWS = 50_000;

/** Injects faults one at a time, and says which of them a contract catches. */
export async function mutate(mutation: Mutation): Promise<MutationResult> {
  const { table, statements, examiner, sampleRows = SAMPLE_ROWS } = mutation;
  const { seed } = examiner.workspace;
  await requireNoGolden(statements, examiner);
  const { outcomes, rowCount, notes } = await judgeBlock(table, statements, examiner);
  const broken = outcomes.map(({ result }) => result).filter(({ status }) => isBad(status));
  if (broken.length > 0)
    throw new UserError(
      `A contract is scored on a table that meets it, and this one does not. Mend one of them first:\n${troubleText(broken)}`,
    );
  if (rowCount === 0)
    throw new UserError('The table has no rows to put faults in. Give one with typical rows.');
  const whole = await storedCopy(await table.settled());
  const isLarge = rowCount > 2 * sampleRows;
  const sample = isLarge
    ? await storedCopy(whole, chosenBy(seed + 1, sampleRows / rowCount, ROW))
    : whole;
  const bench = await new Bench(mutation, whole, sample).prepare();
  const planned = [
    ...rowFaults(rowCount, seed),
    ...bench.profiles.flatMap((profile) =>
      columnFaults(sample, profile, seed, bench.links.get(profile.column.name)).sort(
        (a, b) => FAULT_KINDS.indexOf(a.kind) - FAULT_KINDS.indexOf(b.kind),
      ),
    ),
  ];
  const faults: FaultResult[] = [];
  for (const fault of planned) faults.push(...[(await bench.try(fault)) ?? []].flat());
  const sampled = `Faults in columns were tried on a sample of ${thousands(bench.profiles[0]?.rows ?? 0)} of the ${counted(rowCount, 'row')}.`;
  return {
    formatVersion: 1,
    score: faults.filter(({ caught }) => caught).length / faults.length,
    seed,
    rowCount,
    faults,
    notes: [...notes, ...(isLarge ? [sampled] : [])],
  };
}
