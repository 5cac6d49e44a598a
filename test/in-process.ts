import { DuckDb } from '../src/engines/duckdb/engine.js';
import { Catalogue } from '../src/language/catalogue.js';
import { checkResultOf, judge } from '../src/language/check.js';
import { Session } from '../src/project/session.js';
import { Workspace } from '../src/project/workspace.js';
import { loadColumns } from '../src/sources/rows.js';
import { columnsFrom } from '../src/table/columns-from-rows.js';
import { firstRows, selectAll } from '../src/table/selection.js';
import { folderWith } from './folder.js';

export const engine = await DuckDb.open();
const catalogue = new Catalogue();

/** A project in a new folder, driven in this process. */
export function projectWith(files = {}, { settings = {}, env = {}, using = engine } = {}) {
  const folder = folderWith(files);
  const session = new Session({ root: folder.root, settings, env }, using);
  const workspace = new Workspace(session, folder.path('features/a.feature'));
  /** The name of a file in the folder, or rows. */
  const open = async (source) =>
    typeof source === 'string'
      ? session.readFile(folder.path(source))
      : session.fresh(await loadColumns(using, columnsFrom(source), 'UTC'));
  const judged = async (source, sentences) => {
    workspace.put('t', await open(source));
    return judge(
      workspace,
      sentences.map((each) =>
        catalogue.readStatement(typeof each === 'string' ? { text: each } : each),
      ),
    );
  };
  return {
    ...folder,
    session,
    workspace,
    open,
    judged,
    check: async (source, ...sentences) =>
      checkResultOf(workspace, await judged(source, sentences)),
    show: async (source) => shown(await open(source)),
  };
}

export async function shown(table) {
  const columns = await table.columns();
  return {
    names: columns.map(({ name }) => name),
    types: columns.map(({ type }) => type),
    rows: await firstRows(selectAll(table.relation), 1e6),
    notes: await table.notes(),
  };
}
