import { constants, copyFile } from 'node:fs/promises';
import { digestOf } from '../basics/digest.js';
import { shownPath } from '../basics/file-errors.js';
import { UserError } from '../basics/user-error.js';
import type { DiffOptions } from '../diff/diff.js';
import { digestOfTable } from '../diff/digest.js';
import type { Session } from '../project/session.js';
import type { Relation } from '../table/relation.js';
import { withoutIgnored } from './compare-golden.js';
import type { Description } from './description.js';
import { type Golden, type GoldenFiles, hasFiles } from './golden-files.js';
import { descriptionOf, exclusively, publish, removeFiles } from './golden-store.js';
import { maskedIn, withStandIns } from './masked-golden.js';
import { readGolden } from './read-golden.js';
import { writeGolden } from './write-golden.js';

// A change that awaits review. Several tests may name one golden, in one process or in several.

/** One test's comparison with a golden. */
export interface Claim {
  readonly session: Session;
  readonly golden: Golden;
  readonly owner: string | null;
  readonly table: Relation;
  readonly options: DiffOptions;
}

type Comparison = Pick<NonNullable<Description['pending']>, 'within' | 'ignore' | 'ordered'>;

function comparisonOf({ within = [], ignore = [], ordered = false }: DiffOptions): Comparison {
  return { within, ignore: [...ignore], ordered };
}

const isLenient = ({ within, ignore }: Comparison): boolean => within.length + ignore.length > 0;

/** A damaged one is only a leftover, and may be replaced. */
const waiting = ({ golden }: Claim): Promise<Description | undefined> =>
  descriptionOf(golden.pending).catch(() => undefined);

const isOfThisRun = ({ session }: Claim, { pending }: Description): boolean =>
  pending !== undefined && new Date(pending.writtenAt) >= session.now;

/** Of two changes in a run, the stricter test's is kept, as it is the one that can satisfy both. */
export function leavePending(claim: Claim, key: readonly string[]): Promise<void> {
  const { golden, owner, table, options } = claim;
  const comparison = comparisonOf(options);
  return exclusively(golden, async () => {
    const earlier = await waiting(claim);
    const isStricter = earlier?.pending && !isLenient(earlier.pending) && isLenient(comparison);
    if (isStricter && isOfThisRun(claim, earlier)) return;
    const { digest } = await digestOfTable(table);
    await writeGolden(withoutIgnored(table, options), golden.pending, {
      key: [...key],
      ordered: comparison.ordered,
      owner,
      pending: { writtenAt: new Date().toISOString(), digest, ...comparison },
    });
  });
}

/** A test that passes takes back what it left in an earlier run, and nothing that another left. */
export async function withdrawPending(claim: Claim): Promise<void> {
  const { golden, owner, table, options } = claim;
  if (!hasFiles(golden.pending)) return;
  await exclusively(golden, async () => {
    const earlier = await waiting(claim);
    if (!earlier?.pending || earlier.owner !== owner || isOfThisRun(claim, earlier)) return;
    const isOwn =
      digestOf(comparisonOf(earlier.pending)) === digestOf(comparisonOf(options)) ||
      earlier.pending.digest === (await digestOfTable(table)).digest;
    if (isOwn) await removeFiles(golden.pending);
  });
}

export interface Change {
  readonly description: Description;
  /** Absent for a new golden. */
  readonly before?: Relation;
  readonly after: Relation;
}

/** It throws where either side is damaged. */
export async function readChange({ engine, zone, project }: Session, golden: Golden): Promise<Change> {
  const description = await descriptionOf(golden.pending);
  if (!description) {
    throw new UserError(
      `${shownPath(golden.pending.description)} has no data beside it. Reject it, and run the test again.`,
    );
  }
  const old = await descriptionOf(golden.accepted);
  // What the test masked stays masked, also in a golden from before the mask.
  const mask = [...(project.settings.mask ?? []), ...maskedIn(description)];
  const read = async (files: GoldenFiles, described: Description): Promise<Relation> =>
    withStandIns({ ...project, settings: { mask } }, await readGolden(engine, files, described, zone));
  return {
    description,
    before: old && (await read(golden.accepted, old)),
    after: await read(golden.pending, description),
  };
}

/** `seen` is the change that the user was shown, if one was. */
export function acceptChange(session: Session, golden: Golden, seen?: Description): Promise<void> {
  return exclusively(golden, async () => {
    const { description } = await readChange(session, golden);
    if (seen && digestOf(seen) !== digestOf(description))
      throw new UserError('A test has replaced this change since it was shown. Review it again.');
    await publish(golden.accepted, { ...description, pending: undefined }, (path) =>
      copyFile(golden.pending[description.data], path, constants.COPYFILE_FICLONE),
    );
    await removeFiles(golden.pending);
  });
}

export function rejectChange(golden: Golden): Promise<void> {
  return exclusively(golden, () => removeFiles(golden.pending));
}
