import { parse } from 'yaml';
import { z } from 'zod';
import { quoted } from '../../../basics/wording.js';
import { rowCount } from '../../../expectations/catalogue/shape.js';
import { all, countWhere, type Sql } from '../../../table/sql.js';
import { translateExpectation } from '../great-expectations/suite.js';
import { among, distinct, distinctTogether, isFound, matching, present } from '../row-checks.js';
import {
  entryOf,
  optionsOf,
  type Path,
  refuse,
  type Rule,
  rule,
  type Translation,
} from '../rule.js';
import { findingNothing, ofEachRow, ofFigure, type RowCheck, say } from '../translation.js';
import {
  asComparison,
  isAmong,
  limit,
  names,
  numeric,
  scalar,
  sqlName,
  valueOf,
} from '../values.js';

const values = z.array(scalar.nullable());
const pair = z.tuple([numeric, numeric]).optional();
const number = z.union([numeric, z.boolean()], { error: 'must be a number' }).optional();

const qualitySchema = z.looseObject({
  type: z.string().optional(),
  metric: z.string().optional(),
  rule: z.string().optional(),
  arguments: z
    .strictObject({
      validValues: values,
      missingValues: values,
      pattern: z.string(),
      properties: names,
    })
    .partial()
    .nullish(),
  validValues: values.optional(),
  unit: z.enum(['rows', 'percent'], 'must be rows or percent').default('rows'),
  query: z.string().optional(),
  engine: z.string().optional(),
  implementation: z.unknown().optional(),
  severity: z.string().optional(),
  mustBe: number,
  mustNotBe: number,
  mustBeGreaterThan: numeric.optional(),
  mustBeGreaterOrEqualTo: numeric.optional(),
  mustBeLessThan: numeric.optional(),
  mustBeLessOrEqualTo: numeric.optional(),
  mustBeBetween: pair,
  mustNotBeBetween: pair,
});

type Quality = z.output<typeof qualitySchema>;

const OPERATORS = {
  mustBe: '=',
  mustNotBe: '<>',
  mustBeGreaterThan: '>',
  mustBeGreaterOrEqualTo: '>=',
  mustBeLessThan: '<',
  mustBeLessOrEqualTo: '<=',
} as const;

/** The standard leaves the ends out of `mustBeBetween`. */
function testsOf(quality: Quality, figure: Sql): Sql[] {
  const stray = Object.keys(quality).find(
    (key) => key.startsWith('must') && !(key in qualitySchema.shape),
  );
  if (stray !== undefined) refuse(`there is no operator ${stray}`, 'Check its spelling.');
  const inside = (ends: z.output<typeof pair>, not = ''): Sql[] =>
    ends ? [`${not}(${figure} > ${ends[0]} AND ${figure} < ${ends[1]})`] : [];
  return [
    ...(Object.keys(OPERATORS) as (keyof typeof OPERATORS)[]).flatMap((key) =>
      quality[key] === undefined ? [] : [`${figure} ${OPERATORS[key]} ${quality[key]}`],
    ),
    ...inside(quality.mustBeBetween),
    ...inside(quality.mustNotBeBetween, 'NOT '),
  ];
}

function holds(quality: Quality, figure: Sql): Sql {
  const tests = testsOf(quality, figure);
  return tests.length > 0
    ? all(tests)
    : refuse('it has no operator', 'Give one, such as mustBe: 0.');
}

/** What a metric counts, and the rule for rows that says that there is none. */
interface Metric {
  readonly count: Sql;
  readonly none?: RowCheck;
}

const ownColumn = (column?: string): string =>
  column ?? refuse('it needs a property', 'Move it under one.');
const listedIn = (list: z.output<typeof values>): ReturnType<typeof valueOf>[] =>
  list.filter((each) => each !== null).map(valueOf);

function nullValues(_: Quality, column?: string): Metric {
  return {
    count: countWhere(`${sqlName(ownColumn(column))} IS NULL`),
    none: present(ownColumn(column)),
  };
}

function missingValues(quality: Quality, column?: string): Metric {
  const list = quality.arguments?.missingValues ?? [null, ''];
  const subject = sqlName(ownColumn(column));
  // An empty cell of a text file is missing, so null and empty text cannot be told apart.
  const orNull = list.includes(null) || list.includes('') ? ` OR ${subject} IS NULL` : '';
  return { count: countWhere(`${isAmong(subject, listedIn(list))}${orNull}`) };
}

function invalidValues(quality: Quality, given?: string): Metric {
  const { validValues: list = quality.validValues, pattern } = quality.arguments ?? {};
  const column = ownColumn(given);
  const subject = sqlName(column);
  const [only, second] = [
    ...(list
      ? [{ sql: isAmong(subject, listedIn(list)), none: among(column, listedIn(list), 'one') }]
      : []),
    ...(pattern === undefined
      ? []
      : [{ sql: isFound(subject, pattern), none: matching(column, pattern) }]),
  ];
  if (!only) refuse('it has no validValues and no pattern', 'Give one under arguments.');
  const isValid = all([only.sql, second?.sql ?? 'TRUE']);
  return {
    count: countWhere(`${subject} IS NOT NULL AND NOT ${isValid}`),
    none: second ? undefined : only.none,
  };
}

/** Every copy after the first is a duplicate. */
function duplicateValues(quality: Quality, column?: string): Metric {
  const columns = quality.arguments?.properties;
  if (columns) {
    const key = `row(${columns.map(sqlName).join(', ')})`;
    return { count: `(count(*) - count(DISTINCT ${key}))`, none: distinctTogether(columns) };
  }
  const subject = sqlName(ownColumn(column));
  return {
    count: `(count(${subject}) - count(DISTINCT ${subject}))`,
    none: distinct(ownColumn(column)),
  };
}

/** With the names that version 3.0 had. */
const METRICS: Readonly<Record<string, (quality: Quality, column?: string) => Metric>> = {
  nullValues,
  nullCheck: nullValues,
  missingValues,
  invalidValues,
  validValues: invalidValues,
  duplicateValues,
  duplicateCount: duplicateValues,
  rowCount: () => ({ count: 'count(*)' }),
};

function rowCountSentence(quality: Quality): string | undefined {
  const limits = [
    ...limit('at least', quality.mustBeGreaterOrEqualTo),
    ...limit('above', quality.mustBeGreaterThan),
    ...limit('at most', quality.mustBeLessOrEqualTo),
    ...limit('below', quality.mustBeLessThan),
  ];
  const wanted =
    limits.length <= 2 && limits.length === testsOf(quality, '').length && asComparison(limits);
  return wanted ? say(rowCount, { wanted }) : undefined;
}

function library(given: Quality, column?: string): Translation {
  const label = given.metric ?? given.rule ?? refuse('it names no metric', 'Give one.');
  const { count, none } = (entryOf(METRICS, label) ?? refuse('rowproof does not know it'))(
    given,
    column,
  );
  const isImplied = ['nullCheck', 'validValues'].includes(label) && testsOf(given, '').length === 0;
  const quality = isImplied ? { ...given, mustBe: 0 } : given;
  if (none && quality.mustBe === 0 && testsOf(quality, '').length === 1) return ofEachRow(none);
  const isShare = quality.unit === 'percent';
  return ofFigure({
    sentence: label === 'rowCount' && !isShare ? rowCountSentence(quality) : undefined,
    label,
    sql: isShare ? `100 * ${count} / greatest(count(*), 1)` : count,
    holds: (figure) => holds(quality, figure),
  });
}

function query(quality: Quality, table: string, column?: string): Translation {
  const sql = (quality.query ?? refuse('it has no query', 'Give one.'))
    .replace(/\$?\{(?:object|table|model)\}/g, 'it')
    .replace(/\$?\{(?:property|column|field)\}/g, () => sqlName(ownColumn(column)))
    .replace(/[\s;]+$/, '');
  const own = table.toLowerCase() === 'it' ? '' : `WITH ${sqlName(table)} AS (SELECT * FROM it)\n`;
  return findingNothing(
    `${own}SELECT * FROM (SELECT (${sql}\n) AS value) WHERE ${holds(quality, 'value')} IS NOT TRUE`,
  );
}

const implementationSchema = z.object({
  type: z.string(),
  kwargs: z.record(z.string(), z.unknown()).default({}),
});

function custom({ engine = '', implementation }: Quality, column?: string): Translation {
  if (!/^great.?expectations$/i.test(engine)) refuse(`it is written for ${quoted(engine)}`);
  const given: unknown =
    typeof implementation === 'string'
      ? parse(implementation, { logLevel: 'silent' })
      : implementation;
  const { type, kwargs } = optionsOf(implementationSchema, given);
  const inSnakeCase = Object.entries(kwargs).map(([key, value]): [string, unknown] => [
    key.replace(/(?<=[a-z])[A-Z](?=[a-z])/g, (letter) => `_${letter.toLowerCase()}`),
    value,
  ]);
  const own = column !== undefined && /^expect_column_(?!pair)/.test(type) && { column };
  return translateExpectation(type, { ...own, ...Object.fromEntries(inSnakeCase) });
}

export function qualityRule(
  given: Readonly<Record<string, unknown>>,
  path: Path,
  table: string,
  column?: string,
): Rule {
  const label = [
    given.name,
    given.id,
    given.metric,
    given.rule,
    given.description,
    given.type,
  ].find((each) => typeof each === 'string');
  const name = `the quality rule ${quoted(label?.trim() ?? '')}${column === undefined ? '' : ` on ${quoted(column)}`}`;
  return rule(name, path, () => {
    const quality = optionsOf(qualitySchema, given);
    const kinds = {
      library: () => library(quality, column),
      sql: () => query(quality, table, column),
      custom: () => custom(quality, column),
    };
    const translate =
      entryOf(kinds, quality.type ?? 'library') ?? refuse('it is in words, for a person to judge');
    return { ...translate(), warn: /^(?:warn(?:ing)?|info)$/i.test(quality.severity ?? '') };
  });
}
