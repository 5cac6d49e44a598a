import { UserError } from '../basics/user-error.js';
import { listed } from '../basics/wording.js';
import type { ColumnTolerance } from '../sentences/tolerances.js';
import { toleranceFor } from '../table/column-pair.js';
import { aggregate } from '../table/engine.js';
import type { Selection } from '../table/selection.js';
import type { DiffResult } from './diff-result.js';
import {
  countMoved,
  type Differences,
  findDifferences,
  sampleDifferences,
  selectDifferences,
} from './differences.js';
import { findKey, isUnique } from './key.js';
import { byContent, byKey, byPosition, byRepeatedKey, type Pairing } from './pairing.js';
import { type Pair, requireNamed, withTolerances } from './pairs.js';
import { compareSchemas, type Sides } from './schema.js';

export interface DiffOptions {
  /** With none given, one is looked for. `false` compares rows as a multiset. */
  readonly key?: readonly string[] | false;
  readonly within?: readonly ColumnTolerance[];
  readonly ignore?: readonly string[];
  readonly ordered?: boolean;
}

export interface Diff {
  readonly result: DiffResult;
  /** Every row that differs. */
  readonly rows: Selection;
}

/** Compares two settled relations, in their engine. */
export async function diff(sides: Sides, options: DiffOptions = {}): Promise<Diff> {
  const { ordered = false } = options;
  const schema = await compareSchemas(sides, options.ignore ?? [], ordered);
  const isUnknown = sides.before.shapeless === true || sides.after.shapeless === true;
  const { added, removed } = schema.columns;
  if (!isUnknown && schema.pairs.length + added.length + removed.length === 0) {
    throw new UserError('Every column is ignored, which leaves nothing to compare. Ignore fewer.');
  }
  const pairs = isUnknown ? [] : withTolerances(schema.pairs, options.within);
  const plan = await planPairing(sides, pairs, isUnknown ? { key: false, ordered: true } : options);
  const differences = await bestOf(sides, pairs, plan);
  const moved = ordered && plan.key.length > 0 ? await countMoved(sides, plan.pairing) : 0;
  const { before } = await aggregate(
    sides.before.engine,
    { before: 'count(*)' },
    `${sides.before.from} AS rp_t`,
  );

  const { changed, cells } = differences;
  const rowsDiffer = sizeOf(differences) > 0;
  const columnsDiffer =
    added.length + removed.length + schema.columns.retyped.length > 0 || schema.columns.reordered;
  const result: DiffResult = {
    formatVersion: 1,
    status: rowsDiffer || columnsDiffer || moved > 0 ? 'different' : 'same',
    key: plan.key.map(({ name }) => name),
    rows: {
      added: differences.added,
      removed: differences.removed,
      changed,
      same: Number(before) - differences.removed - changed,
      moved,
    },
    columns: schema.columns,
    cells: Object.fromEntries(
      pairs.flatMap(({ name }, index) => (cells[index] ? [[name, cells[index]]] : [])),
    ),
    causes: [],
    distributions: [],
    samples: await sampleDifferences(differences, plan.key),
    notes: plan.notes,
  };
  return { result, rows: selectDifferences(differences) };
}

const sizeOf = ({ added, removed, changed }: Differences): number => added + removed + changed;

interface PairingPlan {
  readonly key: readonly Pair[];
  readonly pairing: Pairing;
  /** Tried if `pairing` leaves differences, and taken if it leaves none. */
  readonly fallback?: Pairing;
  readonly notes: readonly string[];
}

async function bestOf(
  sides: Sides,
  pairs: readonly Pair[],
  { pairing, fallback }: PairingPlan,
): Promise<Differences> {
  const first = await findDifferences(sides, pairs, pairing);
  if (!fallback || sizeOf(first) === 0) return first;
  const second = await findDifferences(sides, pairs, fallback);
  const [best, other] = sizeOf(second) === 0 ? [second, first] : [first, second];
  await other.stored.drop();
  return best;
}

async function planPairing(
  sides: Sides,
  pairs: readonly Pair[],
  options: DiffOptions,
): Promise<PairingPlan> {
  const { dialect } = sides.after.engine;
  const given =
    options.key === false
      ? undefined
      : options.key?.map((name) => requireNamed(pairs, name, 'in both tables to use as the key'));
  if (given && !(await isUnique(sides, given))) {
    const note = `The key ${listed(given.map(({ name }) => name))} repeats. Under a repeated key, equal rows cancel and the rest count as added or removed.`;
    return { key: given, pairing: byRepeatedKey(sides, given, pairs), notes: [note] };
  }
  const key = given ?? (options.key === false ? undefined : await findKey(sides, pairs));
  if (key) return { key, pairing: byKey(dialect, key), notes: [] };
  if (options.ordered) return { key: [], pairing: byPosition, notes: [] };

  const loose = pairs.filter(({ before, after, within }) => toleranceFor(after, before, within));
  if (loose.some(({ within }) => within)) {
    throw new UserError(
      'A tolerance needs a key to pair the rows by, and these tables have none. Name a key, or compare in order.',
    );
  }
  const exact = pairs.filter((pair) => !loose.includes(pair));
  return {
    key: [],
    pairing: byContent(dialect, pairs),
    fallback: loose.length > 0 ? byContent(dialect, exact, loose) : undefined,
    notes: [],
  };
}
