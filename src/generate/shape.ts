import { UserError } from '../basics/user-error.js';
import { asManyRows, columnCount, hasColumns, rowCount } from '../expectations/catalogue/shape.js';
import type { Expectation, Setting } from '../expectations/definition.js';
import { allowsEmpty } from '../expectations/plan/outcome.js';
import { byName } from '../table/find-column.js';
import { narrowTo } from './choices.js';
import { type Clause } from './clause.js';
import { type Field, ONE, type Range } from './datum.js';
import { stepDown, stepUp } from './draw-value.js';
import { argumentsFor } from './rule.js';
import { targetOf } from './rules/measures.js';

import { cannotGenerate, fromOther, RELAX } from './obstacles.js';

/** How many rows a table may have, and the sentences that say so. */
export interface Size {
  readonly least: number;
  readonly most: number;
  /** A generated table that it has as many rows as. */
  readonly like?: string;
  readonly reasons: readonly Expectation[];
}

function wholeRange(target: Range): { least: number; most: number } {
  return {
    least: Math.max(Number(stepUp(target.low ?? 0n, ONE) / ONE), 0),
    most: target.high === undefined ? Infinity : Number(stepDown(target.high, ONE) / ONE),
  };
}

/** Adds columns of text where the contract counts more than it names. */
export function withRightColumns(
  named: readonly Field[],
  clauses: readonly Clause[],
  zone: string,
): Field[] {
  const fields = [...named];
  const counts = clauses.map((clause) => {
    const counted = argumentsFor(clause, columnCount);
    const listed = argumentsFor(clause, hasColumns);
    const most = listed?.only ? new Set(listed.names).size : Infinity;
    return { clause, ...(counted ? wholeRange(targetOf(counted.wanted)) : { least: 0, most }) };
  });
  for (let number = 1; counts.some(({ least }) => fields.length < least); number++) {
    const name = `column_${number}`;
    if (!byName(fields, name))
      fields.push({
        name,
        index: fields.length,
        type: 'text',
        step: 0n,
        zone,
        zoned: false,
        mentioned: [],
      });
  }
  const exceeded = counts.filter(({ most }) => fields.length > most).map(({ clause }) => clause);
  if (exceeded.length > 0)
    throw cannotGenerate(
      `The contract speaks of ${fields.length} columns, so no table meets`,
      exceeded,
      RELAX,
    );
  if (fields.length === 0)
    throw new UserError(
      'The contract names no column, so there is nothing to generate. Add one, as in: the key is "id"',
    );
  return fields;
}

export async function sizeOf(
  clauses: readonly Clause[],
  { workspace }: Setting,
  earlier: readonly { readonly name: string }[],
): Promise<Size> {
  const range: Range = {};
  const reasons: Expectation[] = [];
  let like: string | undefined;
  for (const clause of clauses.filter(({ where }) => !where)) {
    const counted = argumentsFor(clause, rowCount);
    const other = argumentsFor(clause, asManyRows)?.other;
    if (counted) narrowTo(range, targetOf(counted.wanted));
    if (other !== undefined && byName(earlier, other)) like = other;
    else if (other !== undefined) {
      const rows = BigInt(await fromOther(clause, () => workspace.table(other).rowCount())) * ONE;
      narrowTo(range, { low: rows, high: rows });
    }
    if (counted ?? other) reasons.push(clause);
  }
  const needsRows = clauses.find(({ definition }) => definition.endings === 'rows');
  if (needsRows && !allowsEmpty(clauses)) narrowTo(range, { low: ONE });
  const size = { ...wholeRange(range), like, reasons };
  if (size.least > size.most)
    throw cannotGenerate(
      'No number of rows meets',
      [...reasons, ...(size.most === 0 && needsRows ? [needsRows] : [])],
      RELAX,
    );
  return size;
}
