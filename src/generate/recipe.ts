import { messageOf, UserError } from '../basics/user-error.js';
import { quoted } from '../basics/wording.js';
import { foundIn } from '../expectations/catalogue/keys.js';
import {
  asManyRows,
  columnCount,
  hasColumns,
  mayBeEmpty,
  rowCount,
} from '../expectations/catalogue/shape.js';
import type { Expectation, Setting, Statement } from '../expectations/definition.js';
import { allowsEmpty } from '../expectations/plan/outcome.js';
import { byName } from '../table/find-column.js';
import { narrowTo } from './choices.js';
import { cited, type Clause, clausesOf } from './clause.js';
import { type Field, ONE, type Range } from './datum.js';
import { stepDown, stepUp } from './draw-value.js';
import { fieldsOf } from './fields.js';
import { type GivenColumn, givenColumn } from './given-column.js';
import { requireNoGolden } from './no-golden.js';
import { argumentsFor, type StatedRule } from './rule.js';
import { rulesOf } from './rules-of.js';
import { targetOf } from './rules/measures.js';

/** How many rows a table may have, and the sentences that say so. */
export interface Size {
  readonly least: number;
  readonly most: number;
  /** A generated table that it has as many rows as. */
  readonly like?: string;
  readonly reasons: readonly Expectation[];
}

/** A column whose values are found in another table: one that is given, or one generated before. */
export interface Reference {
  readonly field: Field;
  readonly table: string;
  readonly column: string;
  readonly given?: GivenColumn;
}

/** All that is needed to draw tables that meet a contract. */
export interface Recipe {
  readonly name: string;
  readonly statements: readonly Statement[];
  readonly fields: readonly Field[];
  readonly rules: readonly StatedRule[];
  readonly size: Size;
  readonly references: readonly Reference[];
  /** Sentences that no rule steers by. Only the engine can say whether a table meets them. */
  readonly unsteered: readonly Expectation[];
  /** Rows are drawn in an order that the contract does not ask the table to have. */
  readonly isReversible: boolean;
  readonly hasShares: boolean;
}

/** The error for sentences that stand in the way of a table. */
export function cannotGenerate(
  fault: string,
  reasons: readonly Statement[],
  remedy: string,
): UserError {
  const lines = [...new Set(reasons.map(cited))].map((line) => `  ${line}`);
  return new UserError([`${fault}:`, ...lines, remedy].join('\n'));
}

export const RELAX = 'Correct or relax the contract.';

/** `earlier` are the recipes of the generated tables that this one may refer to. */
export async function recipeOf(
  name: string,
  statements: readonly Statement[],
  setting: Setting,
  earlier: readonly Recipe[] = [],
): Promise<Recipe> {
  const { session, now } = setting.workspace;
  const clauses = await clausesOf(statements, setting);
  await requireNoGolden(clauses, setting);
  const targets = await targetsOf(clauses, setting, earlier);
  const named = fieldsOf(
    clauses,
    session.zone,
    (table, column) =>
      targets.find((each) => each.table === table && each.column === column)?.type ?? 'text',
  );
  const fields = withRightColumns(named, clauses, session.zone);
  const find = (wanted: string): Field => {
    const field = byName(fields, wanted);
    if (!field) throw new Error(`The column ${quoted(wanted)} was overlooked`);
    return field;
  };
  const [rules, unsteered]: [StatedRule[], Expectation[]] = [[], []];
  for (const statement of clauses.filter((clause) => !isAboutShape(clause))) {
    const found = rulesOf(statement, { fields, find, now, clauses });
    if (!found && !statement.warn) unsteered.push(statement);
    rules.push(...(found ?? []).map((rule) => ({ ...rule, statement })));
  }
  const ordered = clauses.filter(({ definition }) => definition.topic === 'Order');
  return {
    name,
    statements,
    fields,
    rules,
    size: await sizeOf(clauses, setting, earlier),
    references: targets.map((target) => ({ ...target, field: find(target.own) })),
    unsteered,
    isReversible: ordered.length > 0 && ordered.every(({ args }) => args.orderedBy !== undefined),
    hasShares: clauses.some(({ share }) => share !== undefined),
  };
}

function isAboutShape(clause: Clause): boolean {
  const definitions: object[] = [
    mayBeEmpty,
    hasColumns,
    columnCount,
    ...(clause.where ? [] : [rowCount, asManyRows]),
  ];
  return definitions.includes(clause.definition);
}

async function fromOther<Found>(clause: Clause, look: () => Promise<Found>): Promise<Found> {
  try {
    return await look();
  } catch (error) {
    throw cannotGenerate(
      'A table that the contract names must be given or generated first',
      [clause],
      messageOf(error),
    );
  }
}

type Target = Omit<Reference, 'field'> & Pick<Field, 'type'> & { readonly own: string };

async function targetsOf(
  clauses: readonly Clause[],
  { workspace }: Setting,
  earlier: readonly Recipe[],
): Promise<Target[]> {
  const targets: Target[] = [];
  for (const clause of clauses) {
    const args = argumentsFor(clause, foundIn);
    if (!args) continue;
    const { column: own, other: table, target: column } = args;
    const parent = byName(earlier, table);
    const given = parent
      ? undefined
      : await fromOther(clause, () => givenColumn(workspace.table(table), column));
    const type = (given ?? byName(parent?.fields ?? [], column))?.type;
    if (!type)
      throw cannotGenerate(
        `The contract of ${quoted(table)} has no column ${quoted(column)} for`,
        [clause],
        `Add a sentence to it, such as: the key is ${quoted(column)}`,
      );
    targets.push({ own, table, column, given, type });
  }
  return targets;
}

function wholeRange(target: Range): { least: number; most: number } {
  return {
    least: Math.max(Number(stepUp(target.low ?? 0n, ONE) / ONE), 0),
    most: target.high === undefined ? Infinity : Number(stepDown(target.high, ONE) / ONE),
  };
}

/** Adds columns of text where the contract counts more than it names. */
function withRightColumns(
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

async function sizeOf(
  clauses: readonly Clause[],
  { workspace }: Setting,
  earlier: readonly Recipe[],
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
