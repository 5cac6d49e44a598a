import { isReadableAs, sharedFamily } from '../table/column-pair.js';
import { type Column, familyOf } from '../table/column.js';
import { aggregate } from '../table/engine.js';
import { type Relation, viewOf } from '../table/relation.js';
import { countWhere } from '../table/sql.js';
import type { DiffResult } from './diff-result.js';
import { inTable, type Pair, requireNamed } from './pairs.js';

export interface Sides {
  readonly before: Relation;
  readonly after: Relation;
}

/** Pairs columns by exact name, and says how the two sets differ. */
export async function compareSchemas(
  sides: Sides,
  ignore: readonly string[],
  ordered: boolean,
): Promise<{ pairs: Pair[]; columns: DiffResult['columns'] }> {
  const isUnknown = sides.before.shapeless === true || sides.after.shapeless === true;
  const everyName = [
    ...new Set([...sides.before.columns, ...sides.after.columns].map(({ name }) => name)),
  ].map((name) => ({ name }));
  const ignored = new Set(
    isUnknown ? ignore : ignore.map((name) => requireNamed(everyName, name, 'to ignore').name),
  );
  const kept = ({ columns }: Relation): Map<string, Column> =>
    new Map(
      columns.filter(({ name }) => !ignored.has(name)).map((column) => [column.name, column]),
    );
  const [before, after] = [kept(sides.before), kept(sides.after)];
  const shared = [...after].flatMap(([name, column]) => {
    const old = before.get(name);
    return old ? [{ name, before: old, after: column }] : [];
  });
  const retyped: string[] = [];
  for (const pair of shared) if (await isRetyped(sides, pair)) retyped.push(pair.name);
  const only = (one: Map<string, Column>, other: Map<string, Column>): string[] =>
    isUnknown ? [] : [...one.keys()].filter((name) => !other.has(name));
  const oldOrder = [...before.keys()].filter((name) => after.has(name));
  return {
    pairs: shared.map(({ name, ...pair }) => ({
      name,
      before: inTable('b', pair.before),
      after: inTable('a', pair.after),
    })),
    columns: {
      added: only(after, before),
      removed: only(before, after),
      retyped,
      reordered: ordered && shared.some(({ name }, index) => name !== oldOrder[index]),
    },
  };
}

/** A column that is text only for a stray word or two has changed cells, not a changed type. */
async function isRetyped(sides: Sides, { before, after }: Pair): Promise<boolean> {
  if (before.type === 'empty' || after.type === 'empty' || familyOf(before) === familyOf(after))
    return false;
  const family = sharedFamily(before, after);
  const [text, relation] = before.type === 'text' ? [before, sides.before] : [after, sides.after];
  if (family === undefined) return true;
  if (family === 'binary' || family === 'nested' || family === 'time') return false;
  if (!text.untyped) return true;
  const { engine } = relation;
  const readable = countWhere(isReadableAs(engine.dialect, text, family));
  return (
    Number(
      (await aggregate(engine, { readable }, `${viewOf(relation, [text])} AS rp_t`)).readable,
    ) === 0
  );
}
