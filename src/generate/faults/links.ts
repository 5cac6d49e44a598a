import { type Examiner, propose, sentencesMet } from '../../contracts/proposal.js';
import { foundIn } from '../../expectations/catalogue/keys.js';
import type { Statement } from '../../expectations/definition.js';
import type { Column } from '../../table/column.js';
import { aggregate } from '../../table/engine.js';
import { byName, findColumn } from '../../table/find-column.js';
import { type Relation, viewOf } from '../../table/relation.js';
import type { TableHandle } from '../../table/table.js';
import { argumentsFor } from '../rule.js';

/** A column whose values are all found in a column of another table. */
export interface Link {
  readonly table: string;
  readonly target: string;
  /** The greatest value there. */
  readonly greatest: string;
}

const words = (name: string): string => name.toLowerCase().replace(/[\W_]+/g, '');

/** The link that the contract states, or else one to a column of the same name or to an `id`. */
export async function linkOf(
  relation: Relation,
  column: Column,
  statements: readonly Statement[],
  others: ReadonlyMap<string, TableHandle>,
  examiner: Examiner,
): Promise<Link | undefined> {
  if (column.type !== 'text' && column.type !== 'integer') return undefined;
  const stated = statements
    .flatMap((each) => ('error' in each ? [] : (argumentsFor(each, foundIn) ?? [])))
    .filter((args) => byName(relation.columns, args.column) === column);
  const likely = [...others].flatMap(([other, table]) =>
    table.relation.columns
      .filter(
        ({ name }) =>
          /(?:id|key|code)$/.test(words(name)) &&
          words(column.name).endsWith(words(name)) &&
          words(column.name) !== 'id',
      )
      .map(({ name: target }) => ({ column: column.name, other, target })),
  );
  const { workspace } = examiner;
  const met =
    stated.length > 0 || likely.length === 0
      ? []
      : await sentencesMet(
          workspace.session.fresh(relation),
          likely.map((args) => propose(foundIn, args)),
          examiner,
        );
  const found = stated[0] ?? likely.find((_, index) => met[index] !== undefined);
  if (!found) return undefined;
  const parent = await workspace.table(found.other).settled();
  const target = findColumn(parent, found.target);
  const { greatest } = await aggregate(
    parent.engine,
    { greatest: parent.engine.dialect.spell(`max(${target.value})`, target) },
    `${viewOf(parent, [target])} AS rp_t`,
  );
  const fits = greatest !== null && (column.type === 'text' || target.type === 'integer');
  return fits ? { table: found.other, target: target.name, greatest: String(greatest) } : undefined;
}
