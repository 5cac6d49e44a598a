import { numbersOf } from '../../expectations/numbers-of.js';
import { type Column, familyOf } from '../../table/column.js';
import type { Value } from '../../table/comparison.js';
import { aggregate, toCell } from '../../table/engine.js';
import { type Relation, viewOf } from '../../table/relation.js';
import { when } from '../../table/sql.js';
import { exactText } from '../../table/text-sql.js';

/** What a column holds, as far as sentences about it need to know. */
export interface Profile {
  readonly column: Column;
  readonly rows: number;
  /** Rows with a value. */
  readonly present: number;
  readonly distinct: number;
  /** The most common values, from the top. */
  readonly common: readonly { readonly value: Value; readonly count: number }[];
  /** For finite numbers and for times, as exact text. */
  readonly low?: string;
  readonly middle?: string;
  readonly high?: string;
  readonly mean?: number;
  readonly deviation?: number;
  /** For text. */
  readonly longest?: number;
}

const MOST_COMMON = 500;
/** The engine refuses a deviation that a float cannot hold. */
const LARGEST = 1e100;

export async function profileOf(relation: Relation, column: Column): Promise<Profile> {
  const { engine } = relation;
  const { dialect } = engine;
  const family = familyOf(column);
  const from = `${viewOf(relation, [column])} AS rp_t`;
  const text = exactText(dialect, column);
  const isOrdered = family === 'number' || family === 'moment';
  const float = family === 'number' ? numbersOf(dialect, column).float : undefined;
  const finite = float && when(`abs(${float}) < ${LARGEST}`, float);
  const value =
    column.type === 'float' ? when(dialect.isFinite(column.value), column.value) : column.value;
  const spelled = (figure: string): string =>
    isOrdered ? exactText(dialect, { ...column, value: figure }) : 'NULL';
  const found = await aggregate(
    engine,
    {
      rows: 'count(*)',
      present: `count(${column.value})`,
      distinct: `count(DISTINCT ${isOrdered ? column.value : text})`,
      low: spelled(`min(${value})`),
      middle: spelled(dialect.middle(value, 'lower')),
      high: spelled(`max(${value})`),
      mean: finite ? `avg(${finite})` : 'NULL',
      deviation: finite ? `stddev_samp(${finite})` : 'NULL',
      longest: family === 'text' ? `max(length(${column.value}))` : 'NULL',
    },
    from,
  );
  const key = isOrdered ? column.value : text;
  const top = `SELECT ${key} AS rp_key, count(*) AS rp_count FROM ${from} WHERE ${column.value} IS NOT NULL GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT ${MOST_COMMON}`;
  const common = await engine.query(
    `SELECT ${isOrdered ? spelled('rp_key') : 'rp_key'}, rp_count FROM (${top}) AS rp_t ORDER BY rp_count DESC, rp_key`,
  );
  const kind = isOrdered || family === 'boolean' ? family : 'text';
  const number = (name: keyof typeof found): number | undefined =>
    found[name] === null ? undefined : Number(found[name]);
  return {
    column,
    rows: Number(found.rows),
    present: Number(found.present),
    distinct: Number(found.distinct),
    common: common.map(([each, count]) => ({
      value: { kind, text: String(each) },
      count: Number(count),
    })),
    low: toCell(found.low) ?? undefined,
    middle: toCell(found.middle) ?? undefined,
    high: toCell(found.high) ?? undefined,
    mean: number('mean'),
    deviation: number('deviation'),
    longest: number('longest'),
  };
}

export const isUnique = ({ distinct, present }: Profile): boolean =>
  present > 1 && distinct === present;

/** A few values, each seen again and again. */
export function isCategory({ column, distinct, present }: Profile): boolean {
  const most = { text: 12, integer: 5 }[column.type as string] ?? 0;
  return distinct > 0 && distinct <= most && present >= 3 * distinct;
}

export const isNamedAsId = ({ column: { name } }: Profile): boolean =>
  /(?:^|[\W_])(?:id|key|uuid)$/i.test(name) || /[a-z]I[dD]$/.test(name);
