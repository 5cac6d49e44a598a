import { shownPath } from '../basics/file-errors.js';
import { counted, quoted } from '../basics/wording.js';
import { type Diff, type DiffOptions, keyOf } from '../diff/diff.js';
import { pairColumns } from '../diff/schema.js';
import { define, verdict } from '../expectations/definition.js';
import type { Finding } from '../expectations/probe.js';
import { judgeDiff, MATCH_OPTIONS, matchArguments, type MatchOptions, matchSlots, sameRows, studyWhole } from '../expectations/table-match.js';
import { goldenFolder, isCi } from '../project/project.js';
import { replayOf } from '../project/replaying.js';
import type { Session } from '../project/session.js';
import type { Workspace } from '../project/workspace.js';
import { named } from '../sentences/slot.js';
import type { Relation } from '../table/relation.js';
import { diffAsBefore, diffWithGolden, rowsIfIdentical, withoutIgnored } from './compare-golden.js';
import { goldenNamed, requireOwnFiles } from './golden-files.js';
import { descriptionOf, exclusively, removeFiles } from './golden-store.js';
import { requireNoMaskedTolerance, requireSameMask, withStandIns } from './masked-golden.js';
import { type Claim, leavePending, withdrawPending } from './pending.js';
import { readGolden } from './read-golden.js';
import { writeGolden } from './write-golden.js';

export const matchesGolden = define({
  topic: 'Regression',
  sentence: `it matches the golden {name}${MATCH_OPTIONS}`,
  args: { name: named('name'), ...matchSlots },
  meaning: 'The same as the output that was accepted under this name.',
  example: 'it matches the golden "payroll" by "id" within 0.01',
  endings: 'table',
  methods: { table: { matchesGolden: (_, name: string, options?: MatchOptions) => ({ name, ...matchArguments(options) }) } },
  plan: ({ name, ...options }, scope) => studyWhole(scope, (table) => matchGolden(scope.workspace, name, table, options)),
});

async function matchGolden(
  { session, file, update }: Workspace,
  name: string,
  given: Relation,
  options: DiffOptions,
): Promise<Finding> {
  const { project, inputs } = session;
  const golden = goldenNamed(goldenFolder(project), name);
  requireOwnFiles(golden);
  const { description, csv, parquet } = golden.accepted;
  for (const path of [description, csv, parquet]) inputs.add(path);
  const table = withStandIns(project, given);
  requireNoMaskedTolerance(table, options);
  const owner = file === undefined ? null : shownPath(file, project.root);
  const claim = { session, golden, owner, table, options };
  if (update) {
    const finding = await exclusively(golden, () => updateGolden(claim));
    if (finding.status === 'passed') await withdrawPending(claim);
    return finding;
  }

  const compared = await compare(claim);
  const mayWrite = !isCi(project) && !replayOf(project);
  if (compared?.finding.status === 'passed') {
    if (mayWrite) await withdrawPending(claim);
    return compared.finding;
  }
  const key = await keyFor(claim, compared);
  if (mayWrite) await leavePending(claim, key);
  const next = mayWrite ? 'rowproof review' : 'run this outside CI, and then rowproof review';
  if (compared) return { ...compared.finding, hint: `if that is intended: ${next}` };
  return { ...verdict(false, `there is no golden ${quoted(name)} yet`), hint: `to record it: ${next}` };
}

interface Compared {
  readonly before: Relation;
  /** It was recorded before one of its columns was masked. */
  readonly isExposed: boolean;
  readonly finding: Finding;
  readonly found?: Diff;
}

/** Nothing, where there is no golden. */
async function compare({ session, golden, table: after, options }: Claim): Promise<Compared | undefined> {
  const description = await descriptionOf(golden.accepted);
  if (!description) {
    pairColumns({ before: after, after }, options);
    return undefined;
  }
  const zone = after.columns[0]?.zone ?? session.zone;
  requireSameMask(withoutIgnored(after, options), description);
  const stored = await readGolden(session.engine, golden.accepted, description, zone);
  const before = withStandIns(session.project, stored);
  const isExposed = before.columns.some(({ masked }, index) => masked && !description.columns[index]?.masked);
  const rows = await rowsIfIdentical({ before, after }, description, options);
  if (rows !== undefined) return { before, isExposed, finding: verdict(true, sameRows(rows), { failing: 0, passing: rows }) };
  const found = await diffWithGolden({ before, after }, options);
  return { before, isExposed, finding: judgeDiff(found), found };
}

/** The key that paired the rows, so that the file keeps its order, or else the table's own. */
async function keyFor({ table, options }: Claim, compared?: Compared): Promise<string[]> {
  const paired = compared?.found?.result.key ?? [];
  if (!options.key && paired.length > 0) return [...paired];
  return keyOf(withoutIgnored(table, options), { ...options, ignore: [] });
}

/** For each golden, the options of the tests that have passed against it in a run that updates. */
const passed = new WeakMap<Session, Map<string, DiffOptions[]>>();

/** Two tests that disagree must not both pass by writing the golden in turn. */
async function updateGolden(claim: Claim): Promise<Finding> {
  const { session, golden, owner, table, options } = claim;
  const inRun = passed.get(session) ?? new Map<string, DiffOptions[]>();
  const earlier = inRun.get(golden.name) ?? [];
  const pass = (finding: Finding): Finding => {
    passed.set(session, inRun.set(golden.name, [...earlier, options]));
    return finding;
  };
  const compared = await compare(claim);
  if (compared?.finding.status === 'passed' && !compared.isExposed) return pass(compared.finding);
  const after = withoutIgnored(table, options);
  for (const theirs of earlier) {
    if (!compared || (await diffAsBefore({ before: compared.before, after }, theirs)).result.status === 'same') continue;
    const hint = 'not updated, since an earlier test of this run needs the golden as it is: make the two agree, or give each its own golden';
    return { ...compared.finding, hint };
  }
  const layout = { key: await keyFor(claim, compared), ordered: options.ordered ?? false, owner };
  const rows = await writeGolden(after, golden.accepted, layout);
  await removeFiles(golden.pending);
  const message = `${compared ? 'updated' : 'recorded'} the golden, with ${counted(rows, 'row')}`;
  return pass(verdict(true, message, { failing: 0, passing: rows }));
}
