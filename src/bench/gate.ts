// Whether work has become slower since a revision.
import { rmSync } from 'node:fs';
import { median } from 'simple-statistics';
import { newScratchFolder } from '../basics/scratch.js';
import { UserError } from '../basics/user-error.js';
import { quoted } from '../basics/wording.js';
import type { Finding } from '../expectations/probe.js';
import type { Workspace } from '../project/workspace.js';
import { type Benchmark, figures } from '../runs/benchmark.js';
import { type Pair, type Slowdown, slowdownOf } from '../stats/slowdown.js';
import { checkOut } from './checkout.js';
import { currentVersion, earlierVersion, isIn, placeIn } from './versions.js';

const FIRST_PAIRS = 10;

/** The pairs double while the answer is unclear, but at most three times, and not after two minutes. */
const MOST_PAIRS = 80;
const PATIENCE_MS = 120_000;

/** Work to time. `place` gives the path of a project's file in the version that is running. */
export type Work = (workspace: Workspace, place: (path: string) => string) => Promise<unknown>;

export interface GateOptions {
  readonly ref: string;
  /** The slowdown that does not matter, as a share. The default is 0.1. */
  readonly allowed?: number;
  /** By what each is called. */
  readonly works: Readonly<Record<string, Work>>;
  /** Readies the earlier version's workspace. */
  readonly prepare: (earlier: Workspace, current: Workspace) => void;
}

type Timer = () => Promise<number>;

/** After a warm-up, the versions take turns to go first, so that a drift in the machine's load falls on both. */
export async function interleave(
  before: Timer,
  after: Timer,
  allowed: number,
  seed: number,
): Promise<Slowdown & { pairs: Pair[] }> {
  await before();
  await after();
  const pairs: Pair[] = [];
  let spentMs = 0;
  for (let wanted = FIRST_PAIRS; ; wanted *= 2) {
    while (pairs.length < wanted) {
      const pair =
        pairs.length % 2 === 0
          ? { before: await before(), after: await after() }
          : { after: await after(), before: await before() };
      pairs.push(pair);
      spentMs += pair.before + pair.after;
    }
    const slowdown = slowdownOf(pairs, allowed, seed);
    if (slowdown.verdict !== 'unclear' || wanted >= MOST_PAIRS || spentMs > PATIENCE_MS)
      return { ...slowdown, pairs };
  }
}

export async function compareWith(
  from: Workspace,
  { ref, allowed = 0.1, works, prepare }: GateOptions,
): Promise<{ finding: Finding; benchmark: Benchmark }> {
  const { root } = from.session.project;
  const folder = newScratchFolder();
  const checkout = await checkOut(root, ref, folder);
  const [earlier, current] = [await earlierVersion(from, checkout), currentVersion(from)];
  prepare(earlier, current);
  const timer =
    (work: Work, version: Workspace): Timer =>
    async () => {
      const started = performance.now();
      try {
        await work(version.copy(), (path) =>
          version === earlier ? placeIn(checkout, root, path) : path,
        );
      } catch (error) {
        if (version === current || !(error instanceof UserError)) throw error;
        const message = error.message.replaceAll(`${checkout.root}/`, '');
        throw new UserError(
          `The version at ${quoted(ref)} cannot run, so there is nothing to compare with: ${message}`,
        );
      }
      return performance.now() - started;
    };
  try {
    const results = [];
    for (const [name, work] of Object.entries(works))
      results.push({
        name,
        ...(await interleave(timer(work, earlier), timer(work, current), allowed, from.seed)),
      });
    const slowdown = results.map(({ name, pairs, ratio, low, high, pValue, verdict }) => ({
      work: name,
      pairs: pairs.length,
      before_ms: median(pairs.map(({ before }) => before)),
      after_ms: median(pairs.map(({ after }) => after)),
      ratio,
      low,
      high,
      p_value: pValue,
      verdict,
    }));
    const pairs = results.flatMap(({ name, pairs: own }) =>
      own.map(({ before, after }, index) => ({
        work: name,
        pair: index + 1,
        before_ms: before,
        after_ms: after,
      })),
    );
    const readsVersion = [...earlier.session.inputs].some((path) => isIn(checkout, path));
    return {
      finding: judged(results, ref, allowed, readsVersion),
      benchmark: {
        title: `Against ${quoted(ref)} (${checkout.commit.slice(0, 7)})`,
        tables: { slowdown: figures(slowdown), pairs: figures(pairs) },
      },
    };
  } finally {
    for (const { session } of [earlier, current]) session.close();
    rmSync(folder, { recursive: true, force: true });
  }
}

function judged(
  results: readonly (Slowdown & { name: string; pairs: Pair[] })[],
  ref: string,
  allowed: number,
  readsVersion: boolean,
): Finding {
  const lines = results.map(
    ({ name, ratio, low, high, pValue, pairs }) =>
      `${results.length > 1 ? `${name}: ` : ''}it takes ${ratio.toFixed(2)} times as long as at ${quoted(ref)} (95% interval ${low.toFixed(2)} to ${high.toFixed(2)}, p = ${pValue.toFixed(3)}, ${pairs.length} pairs of runs)`,
  );
  const size = `${Number((100 * allowed).toPrecision(12))}%`;
  const finding = (status: Finding['status'], ...more: string[]): Finding => ({
    status,
    message: [...lines, ...more].join('\n'),
    observed: Math.max(...results.map(({ ratio }) => ratio)).toFixed(2),
  });
  if (results.some(({ verdict }) => verdict === 'slower'))
    return finding('failed', `up to ${size} more is allowed`);
  if (!readsVersion)
    return finding(
      'warned',
      'the work names no file of the repository, so both versions may be the same code',
    );
  if (results.some(({ verdict }) => verdict === 'unclear'))
    return finding(
      'warned',
      `the times vary too much to rule out a slowdown of over ${size}: try a quieter machine, or more rows`,
    );
  return finding('passed');
}
