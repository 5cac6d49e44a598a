import { suggestion } from '../basics/nearest.js';
import { UserError } from '../basics/user-error.js';
import { listed, quoted } from '../basics/wording.js';
import type { Column } from './column.js';
import type { Relation } from './relation.js';

const loosely = (name: string): string => name.trim().toLowerCase();

/** The item of exactly this name, else the only one that has it but for case and outer spaces. */
export function byName<Item extends { readonly name: string }>(
  items: readonly Item[],
  name: string,
): Item | undefined {
  const exact = items.find((item) => item.name === name);
  if (exact) return exact;
  const near = items.filter((item) => loosely(item.name) === loosely(name));
  if (near.length > 1) {
    const names = listed(near.map((item) => item.name));
    throw new UserError(`${quoted(name)} could be any of ${names}. Spell it exactly.`);
  }
  return near[0];
}

/** A column by its name, or by a path into a nested column such as `address.city`. */
export function findColumn(relation: Relation, name: string): Column {
  const column = byName(relation.columns, name) ?? nestedColumn(relation, name);
  if (column) return column;
  if (relation.shapeless) return absentColumn(name);
  const names = relation.columns.map((known) => known.name);
  throw new UserError(`There is no column ${quoted(name)}. ${suggestion(name, names, 'columns')}`);
}

function nestedColumn(
  { columns, engine: { dialect } }: Relation,
  name: string,
): Column | undefined {
  const parts = name.split('.');
  const nested = columns.filter(({ type }) => type === 'nested');
  for (let depth = parts.length - 1; depth > 0; depth--) {
    const parent = byName(nested, parts.slice(0, depth).join('.'));
    if (!parent) continue;
    const { zone, field, select, masked } = parent;
    const [json, path] = [dialect.spell(parent.value, parent), parts.slice(depth)];
    return {
      name,
      type: 'text',
      untyped: true,
      zone,
      field,
      select,
      masked,
      value: dialect.jsonAt(json, path),
      nested: { json, path },
    };
  }
  return undefined;
}

/** A table of unknown columns has no rows, so any name may stand for a column with no values. */
function absentColumn(name: string): Column {
  const select = 'nullif(rp_f0, rp_f0) AS rp_none';
  return { name, type: 'empty', zone: 'UTC', field: 'rp_f0', select, value: 'rp_none' };
}
