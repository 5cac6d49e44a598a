import type { Command } from 'commander';
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { shownPath } from '../../basics/file-errors.js';
import { newScratchFolder } from '../../basics/scratch.js';
import { UserError } from '../../basics/user-error.js';
import { counted, quoted, thousands } from '../../basics/wording.js';
import { requireNoNotes } from '../../expectations/judge-block.js';
import {
  type Link,
  linksBetween,
  type NamedRelation,
  relatedRows,
} from '../../sources/summary/related-rows.js';
import { sampleRows } from '../../sources/summary/sample-rows.js';
import { requireFormat, writeFile } from '../../sources/write-file.js';
import { findColumn } from '../../table/find-column.js';
import { masked } from '../../table/mask.js';
import { selectAll } from '../../table/selection.js';
import { TableHandle } from '../../table/table.js';
import { projectFor } from '../command.js';
import { namedSources } from '../named-sources.js';
import { print, tell } from '../terminal.js';
import { readSource, withSession } from '../with-session.js';

interface Flags {
  rows: string;
  out?: string;
  table?: string[];
  on?: string[];
}

/** The same command cuts the same fixture, unless a seed says otherwise. */
const DEFAULT_SEED = 1;

export async function run(command: Command): Promise<number> {
  const { rows, out, table: tables, on = [] } = command.opts<Flags>();
  const [source = ''] = command.args;
  if (!/^[1-9]\d{0,5}$/.test(rows))
    throw new UserError('--rows takes a number from 1 to 999999, such as --rows 50');
  const others = namedSources(tables);
  const path = out === undefined ? join(newScratchFolder(), 'sample.csv') : resolve(out);
  requireFormat(path);
  if (out === undefined && others.length > 0)
    throw new UserError(
      'With --table there are several files to write. Name the first with --out.',
    );
  const stray = on.find(
    (link) => !others.some(([name]) => link.startsWith(`${name}.`) && link.includes('=')),
  );
  if (stray !== undefined)
    throw new UserError(
      `--on ${stray} must name a --table and two columns, as in --on customers.id=buyer`,
    );
  const pathOf = (name: string): string => join(dirname(path), basename(name) + extname(path));
  const project = await projectFor(command);

  return withSession(project, {}, async (session) => {
    const open = async (name: string, given: string, isMain = false): Promise<NamedRelation> => {
      const relation = await (await readSource(session, given, isMain)).settled();
      if (project.settings.strict) requireNoNotes(relation.notes);
      for (const note of relation.notes) tell('note', isMain ? note : `${name}: ${note}`);
      return { name, relation };
    };
    const whole = await open(basename(source).replace(/\..*/, ''), source, true);
    const waiting: NamedRelation[] = [];
    for (const [name, given] of others) waiting.push(await open(name, given));
    requireFree([path, ...waiting.map(({ name }) => pathOf(name))], session.inputs);

    const rowCount = await countOf(whole);
    const sampled = await sampleRows(
      whole.relation,
      rowCount,
      Number(rows),
      project.settings.seed ?? DEFAULT_SEED,
    );
    const main = { ...whole, relation: sampled.relation };
    const related = relate(main, waiting, on);
    if (sampled.oddLeftOut > 0)
      tell(
        'note',
        `There was no room for ${counted(sampled.oddLeftOut, 'odd row')}. To keep all, say --rows ${Number(rows) + sampled.oddLeftOut}.`,
      );

    await writeFile(masked(selectAll(main.relation)), path, 'program');
    const odd = sampled.odd > 0 ? `, ${thousands(sampled.odd)} of them odd in some way` : '';
    const lines = [
      `${shownPath(path)}: ${thousands(Math.min(Number(rows), rowCount))} of ${counted(rowCount, 'row')}${odd}`,
    ];
    for (const each of related) {
      await writeFile(masked(selectAll(each.relation)), pathOf(each.name), 'program');
      lines.push(
        `${shownPath(pathOf(each.name))}: ${counted(await countOf(each), 'row')}, where ${each.why}`,
      );
    }
    print(out === undefined ? readFileSync(path, 'utf8') : lines);
    return 0;
  });
}

const countOf = ({ relation }: NamedRelation): Promise<number> =>
  new TableHandle(relation, '').rowCount();

function requireFree(paths: readonly string[], inputs: Iterable<string>): void {
  const real = (path: string): string => (existsSync(path) ? realpathSync(path) : path);
  const taken = new Set([...inputs].map(real));
  for (const path of paths) {
    if (taken.has(real(path)))
      throw new UserError(
        `The sample would overwrite ${shownPath(path)}, which it also uses. Give --out another folder or name.`,
      );
    taken.add(real(path));
  }
}

/** Cuts each table down to the rows that are tied to the sample, or to a table that is. */
function relate(
  main: NamedRelation,
  tables: readonly NamedRelation[],
  on: readonly string[],
): (NamedRelation & { why: string })[] {
  const stated = ({ name, relation }: NamedRelation): Link[] =>
    on
      .filter((link) => link.startsWith(`${name}.`))
      .map((link) => {
        const [own = '', theirs = ''] = link.slice(name.length + 1).split('=');
        return { own: findColumn(relation, own), theirs: findColumn(main.relation, theirs) };
      });
  const cut: (NamedRelation & { why: string })[] = [];
  let waiting = tables;
  for (let index = -1; index < cut.length; index++) {
    const kept = cut[index] ?? main;
    waiting = waiting.filter((table) => {
      const links = stated(table).length > 0 ? stated(table) : linksBetween(table, kept);
      if (links.length === 0) return true;
      const why = links
        .map(
          ({ own, theirs }) => `${quoted(own.name)} is in ${quoted(theirs.name)} of ${kept.name}`,
        )
        .join(' or ');
      cut.push({
        name: table.name,
        relation: relatedRows(table.relation, kept.relation, links),
        why,
      });
      return false;
    });
  }
  const [unrelated] = waiting;
  if (!unrelated) return cut;
  throw new UserError(
    `The names of the columns do not tell how ${quoted(unrelated.name)} is related to ${quoted(main.name)}. Say it with --on ${unrelated.name}.COLUMN=COLUMN`,
  );
}
