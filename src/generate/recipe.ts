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
import { byName } from '../table/find-column.js';
import { type Clause, clausesOf } from './clause.js';
import { type Field } from './datum.js';
import { fieldsOf } from './fields.js';
import { type GivenColumn, givenColumn } from './given-column.js';
import { requireNoGolden } from './no-golden.js';
import { cannotGenerate, fromOther } from './obstacles.js';
import { argumentsFor, type StatedRule } from './rule.js';
import { rulesOf } from './rules-of.js';
import { type Size, sizeOf, withRightColumns } from './shape.js';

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
