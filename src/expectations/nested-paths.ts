import { suggestion } from '../basics/nearest.js';
import { UserError } from '../basics/user-error.js';
import { quoted } from '../basics/wording.js';
import { aggregate } from '../table/engine.js';
import { viewOf } from '../table/relation.js';
import { countWhere } from '../table/sql.js';
import type { Scope } from './scope.js';

const ROWS_FOR_A_HINT = 100;

/** A path that no row has is a slip, and would otherwise read as a column of missing values. */
export async function requireNestedPaths({
  used,
  relation,
  engine,
  dialect,
}: Scope): Promise<void> {
  for (const column of used) {
    if (!column.nested) continue;
    const { json, path } = column.nested;
    const from = `${viewOf(relation, [column])} AS rp_t`;
    const { rows, found } = await aggregate(
      engine,
      { rows: `count(${json})`, found: countWhere(dialect.jsonHas(json, path)) },
      from,
    );
    if (found || !rows) continue;
    const samples = await engine.query(
      `SELECT ${dialect.jsonAt(json, path.slice(0, -1))} FROM ${from} LIMIT ${ROWS_FOR_A_HINT}`,
    );
    const keys = samples.flatMap(([text]) =>
      String(text).startsWith('{') ? Object.keys(JSON.parse(String(text)) as object) : [],
    );
    const stem = column.name.replace(/[^.]*$/, '');
    const known = [...new Set(keys)].map((key) => stem + key);
    throw new UserError(
      `No row has ${quoted(column.name)}. ${known.length > 0 ? suggestion(column.name, known, 'paths there') : 'Check the path.'}`,
    );
  }
}
