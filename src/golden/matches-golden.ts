import { shownPath } from '../basics/file-errors.js';
import { counted, quoted } from '../basics/wording.js';
import { diff, type DiffOptions } from '../diff/diff.js';
import { define, verdict } from '../expectations/definition.js';
import type { Finding } from '../expectations/probe.js';
import { judgeDiff, MATCH_OPTIONS, matchArguments, type MatchOptions, matchSlots, studyWhole } from '../expectations/table-match.js';
import { goldenFolder, isCi } from '../project/project.js';
import type { Workspace } from '../project/workspace.js';
import { named } from '../sentences/slot.js';
import { byName } from '../table/find-column.js';
import type { Relation } from '../table/relation.js';
import { goldenExists, goldenFiles, removeGolden } from './golden-files.js';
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
  plan: ({ name, ...options }, scope) => studyWhole(scope, (after) => compareWithGolden(scope.workspace, name, after, options)),
});

async function compareWithGolden(workspace: Workspace, name: string, after: Relation, options: DiffOptions): Promise<Finding> {
  const { project, engine, inputs, zone } = workspace.session;
  const [accepted, pending] = [goldenFiles(goldenFolder(project), name, 'accepted'), goldenFiles(goldenFolder(project), name, 'pending')];
  const exists = goldenExists(accepted);
  // With no golden yet, the table is compared with itself, which finds its key and checks the options.
  const before = exists ? await readGolden(engine, accepted, after.columns[0]?.zone ?? zone) : after;
  const found = await diff({ before, after }, options);
  for (const path of Object.values(accepted) as string[]) inputs.add(path);
  const mayWrite = workspace.update || !isCi(project);
  if (exists && found.result.status === 'same') {
    if (mayWrite) await removeGolden(pending);
    return judgeDiff(found);
  }

  const ignored = new Set(options.ignore?.map((each) => byName(after.columns, each)));
  const kept = { ...after, columns: after.columns.filter((column) => !ignored.has(column)) };
  const owner = workspace.file === undefined ? null : shownPath(workspace.file, project.root);
  const layout = { key: found.result.key, ordered: options.ordered ?? false, owner };
  const { added, changed, same } = found.result.rows;
  if (workspace.update) {
    await writeGolden(kept, accepted, layout);
    await removeGolden(pending);
    return verdict(true, `${exists ? 'updated' : 'recorded'} the golden, with ${counted(added + changed + same, 'row')}`);
  }
  if (mayWrite) await writeGolden(kept, pending, layout);
  const finding = exists ? judgeDiff(found) : verdict(false, `there is no golden ${quoted(name)} yet`);
  return { ...finding, hint: `${exists ? 'if that is intended' : 'to record it'}: rowproof test --update` };
}
