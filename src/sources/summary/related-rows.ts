import type { Column } from '../../table/column.js';
import { type Relation, viewOf } from '../../table/relation.js';
import { exactText } from '../../table/text-sql.js';
import { rowsWhere } from './sample-rows.js';

export interface NamedRelation {
  readonly name: string;
  readonly relation: Relation;
}

/** A column of one table holds the same things as a column of another. */
export interface Link {
  readonly own: Column;
  readonly theirs: Column;
}

const bare = (name: string): string => name.toLowerCase().replace(/[^\p{L}\d]/gu, '');
const IS_KEY = /(?:^|[\s_.-])(?:id|key|code|no|number|sku)$|^(?:id|key)[\s_-]/i;

/** Whether a column's name points at a table, as `customer_id` does at `raw_customers`. */
function pointsAt(column: string, table: string): boolean {
  const thing = /^(.+)id$/.exec(bare(column))?.[1];
  return (
    thing !== undefined &&
    [thing, `${thing}s`, `${thing}es`, thing.replace(/y$/, 'ies')].some((name) =>
      bare(table).endsWith(name),
    )
  );
}

/** The links that the names of the columns suggest, of the surest kind that there is any of. */
export function linksBetween(own: NamedRelation, other: NamedRelation): Link[] {
  const isKey = ({ name }: Column): boolean => IS_KEY.test(name) || /[a-z]I[dD]$/.test(name);
  const isId = ({ name }: Column): boolean => bare(name) === 'id';
  const pairsOf = (keeps: (column: Column) => boolean): Link[] => {
    const theirs = other.relation.columns.filter(keeps);
    return own.relation.columns
      .filter(keeps)
      .flatMap((column) => theirs.map((each) => ({ own: column, theirs: each })));
  };
  const pairs = pairsOf((column) => isKey(column) || bare(column.name).endsWith('id'));
  const same = pairs.filter((link) => bare(link.own.name) === bare(link.theirs.name));
  const kinds = [
    same.filter((link) => pointsAt(link.own.name, own.name) || pointsAt(link.own.name, other.name)),
    pairs.filter(
      (link) =>
        (isId(link.theirs) && pointsAt(link.own.name, other.name)) ||
        (isId(link.own) && pointsAt(link.theirs.name, own.name)),
    ),
    same.filter((link) => !isId(link.own) && isKey(link.own)),
  ];
  return kinds.find((links) => links.length > 0) ?? [];
}

/** The rows of `own` that a link ties to some row of `kept`. */
export function relatedRows(own: Relation, kept: Relation, links: readonly Link[]): Relation {
  const { dialect } = own.engine;
  const ties = links.map(
    (link) =>
      `${exactText(dialect, link.own)} IN (SELECT ${exactText(dialect, link.theirs)} FROM ${viewOf(kept, [link.theirs])} AS rp_t)`,
  );
  return rowsWhere(
    own,
    ties.join(' OR '),
    links.map((link) => link.own.select),
  );
}
