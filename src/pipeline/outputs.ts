import { existsSync } from 'node:fs';
import { shownPath } from '../basics/file-errors.js';
import { UserError } from '../basics/user-error.js';
import { counted, listed } from '../basics/wording.js';
import { readOptionsOf } from '../project/project.js';
import { withoutSecrets } from '../project/secrets.js';
import { formatOf } from '../sources/formats.js';
import { readFile } from '../sources/read-file.js';
import { writeFile } from '../sources/write-file.js';
import { findColumn } from '../table/find-column.js';
import { type Relation, ROW } from '../table/relation.js';
import { derivedColumn, selectAll, type Selection } from '../table/selection.js';
import { exactText } from '../table/text-sql.js';
import { columnsNamed, numbered, withColumns } from '../transforms/stock/building.js';
import { commonType, stacked, widened } from '../transforms/stock/stacking.js';
import { countRows, lazily } from '../transforms/stock/storing.js';
import { judgeAgainst, requireNoError, requirePassed } from './gate.js';
import type { Output } from './pipeline.js';
import type { OutputRecord } from './record.js';
import { ready, type Run, Stopped } from './run.js';
import { opened } from './saved-table.js';

/** Writes all that an output is to hold to `draft`, and audits that. With no draft, it only audits the new rows. */
export async function draftOutput(run: Run, output: Output, draft?: string): Promise<OutputRecord> {
  const { to, table, write, by = [], contract } = output;
  const path = shownPath(to, run.setting.workspace.session.project.root);
  const fresh = stamped(run, output, opened(run.engine, ready(run, table).table));
  if (write === 'upsert' && !fresh.shapeless) await requireKey(fresh, by);
  else columnsNamed(fresh, by);
  const old =
    draft !== undefined && write !== 'replace' && existsSync(to)
      ? await readPublished(run, to, fresh)
      : undefined;
  const whole = old ? merged(old, fresh, by) : fresh;
  if (draft !== undefined) await writeDraft(selectAll(whole), draft, to);
  if (contract !== undefined) {
    // What is audited is what a reader will get.
    const written = draft === undefined ? whole : await readPublished(run, draft, whole);
    const results = (await judgeAgainst(run, contract, written)).outcomes.map(
      ({ result }) => result,
    );
    run.gates.push({ name: path, results });
    requireNoError(contract, results);
    requirePassed(contract, results, 'It');
  }
  return { path, table, write, rows: await countRows(whole) };
}

async function writeDraft(rows: Selection, draft: string, target: string): Promise<void> {
  try {
    await writeFile(rows, draft, 'program');
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    throw new UserError(
      error.message.replace(/"[^"]*\.draft[/\\][^"]*"/g, () => `"${shownPath(target)}"`),
    );
  }
}

function stamped(run: Run, { stamp }: Output, table: Relation): Relation {
  if (!stamp || table.shapeless) return table;
  const { dialect } = run.engine;
  const { now, session } = run.setting.workspace;
  const origins = run.pipeline.sources.map(
    ({ from, use }) => use ?? shownPath(from ?? '', session.project.root),
  );
  const time = dialect.parse(dialect.text(now.toISOString().slice(0, -1)), { type: 'timestamp' });
  return lazily(
    withColumns(table, [
      ...table.columns,
      derivedColumn('_run_id', 'text', dialect.text(run.options.runId)),
      { ...derivedColumn('_loaded_at', 'timestamp', time), zoned: true },
      derivedColumn(
        '_source',
        'text',
        dialect.text(withoutSecrets(session.project, origins.join(', '))),
      ),
    ]),
  );
}

async function requireKey(table: Relation, by: readonly string[]): Promise<void> {
  const key = columnsNamed(table, by);
  const shown = key.map(
    (column) => `coalesce(${exactText(table.engine.dialect, column)}, 'missing')`,
  );
  const values = key.map(({ value }) => value).join(', ');
  const [repeated] = await table.engine.query(
    `SELECT count(*), ${shown.join(', ')} FROM ${selectAll(table, key).source} GROUP BY ${values} HAVING count(*) > 1 ORDER BY ${values} LIMIT 1`,
  );
  if (!repeated) return;
  const [count, ...cells] = repeated;
  throw new Stopped(
    `An upsert needs one row for each ${listed(by)}, and ${cells.join(', ')} has ${counted(Number(count), 'row')}. Dedupe them first.`,
  );
}

/** A text file has no types, so what was written as text is read back as text, even if it is `12` or `NA`. */
async function readPublished(run: Run, path: string, like: Relation): Promise<Relation> {
  const { session } = run.setting.workspace;
  const texts =
    formatOf(path) === 'parquet' ? [] : like.columns.filter(({ type }) => type === 'text');
  const delimiter = { csv: ',', tsv: '\t' }[String(formatOf(path))];
  const options = {
    'time-zone': readOptionsOf(session.project)['time-zone'],
    type: Object.fromEntries(texts.map(({ name }) => [name, 'text' as const])),
    ...(delimiter !== undefined && { delimiter }),
  };
  return session.fresh(await readFile(run.engine, path, options)).settled();
}

/** The old rows whose key or partition no new row has, then the new rows. */
function merged(old: Relation, fresh: Relation, by: readonly string[]): Relation {
  if (old.shapeless || fresh.shapeless) return stacked(old, fresh);
  const { dialect } = old.engine;
  const odd = [...old.columns, ...fresh.columns].filter(
    ({ name }) =>
      ![old, fresh].every(({ columns }) => columns.some((column) => column.name === name)),
  );
  if (odd.length > 0) {
    throw new Stopped(
      `The published rows and the new ones do not both have ${listed(odd.map(({ name }) => name))}. To change the columns, move the file away and backfill it.`,
    );
  }
  const [olds, news] = [old, fresh].map((side) =>
    dialect.tuple(
      by.map((name) =>
        widened(
          dialect,
          findColumn(side, name),
          commonType([findColumn(old, name), findColumn(fresh, name)]),
        ),
      ),
    ),
  );
  const replaced = `(SELECT DISTINCT ${news ?? ''} AS rp_key FROM ${selectAll(fresh).source}) AS rp_new`;
  const source = `${numbered(old)} LEFT JOIN ${replaced} ON ${olds ?? ''} = rp_key WHERE rp_key IS NULL ORDER BY ${ROW}`;
  return stacked(lazily({ ...selectAll(old), source }), fresh);
}
