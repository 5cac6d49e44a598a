import { duckdbDialect } from '../../engines/duckdb/dialect.js';
import { unique, uniqueTogether } from '../../expectations/catalogue/keys.js';
import { neverMissing } from '../../expectations/catalogue/missing.js';
import { length, matches } from '../../expectations/catalogue/text.js';
import { type HeldKind, holds, holdsDatesLike } from '../../expectations/catalogue/types.js';
import { compares, inSet } from '../../expectations/catalogue/values.js';
import type { Value } from '../../table/comparison.js';
import { type Sql, when } from '../../table/sql.js';
import { type RowCheck, say } from './translation.js';
import {
  asComparison,
  asText,
  isAmong,
  isWithin,
  type Limit,
  sqlName,
  sqlText,
  textValue,
} from './values.js';

// The checks on a column that every tool has. All but `present` skip a missing value.

export function ofValues(column: string, test: (subject: Sql) => Sql): Sql {
  return when(`${sqlName(column)} IS NOT NULL`, test(sqlName(column)));
}

export function present(column: string): RowCheck {
  return { sentence: say(neverMissing, { column }), sql: `${sqlName(column)} IS NOT NULL` };
}

export function among(column: string, values: readonly Value[], how: 'one' | 'none'): RowCheck {
  // Against bare numbers, `none of` fails text that is no number. In quotes they still meet numbers.
  const listed = values.map((value) =>
    how === 'none' && value.kind === 'number' ? textValue(value.text) : value,
  );
  return {
    sentence: say(inSet, { column, how, values: listed }),
    sql: ofValues(column, (subject) => `${how === 'one' ? '' : 'NOT '}${isAmong(subject, values)}`),
  };
}

export function within(column: string, limits: readonly Limit[]): RowCheck {
  const wanted = asComparison(limits);
  return {
    sentence: wanted && say(compares, { column, wanted }),
    sql: ofValues(column, (subject) => isWithin(subject, limits)),
  };
}

export function lengthWithin(column: string, limits: readonly Limit[]): RowCheck {
  const wanted = asComparison(limits);
  return {
    sentence: wanted && say(length, { column, wanted }),
    sql: ofValues(column, (subject) => isWithin(`length(${asText(subject)})`, limits)),
  };
}

export function isFound(subject: Sql, pattern: string): Sql {
  return `regexp_matches(${asText(subject)}, ${sqlText(pattern)})`;
}

export function matching(
  column: string,
  pattern: string,
  how: 'matches' | 'does not match' = 'matches',
): RowCheck {
  return {
    sentence: say(matches, { column, how, pattern }),
    sql: `${how === 'matches' ? '' : 'NOT '}${isFound(sqlName(column), pattern)}`,
  };
}

export const literally = (text: string): string => text.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');

/** As `among`, but `1.0` is not `1`, even in a column that holds only numbers. */
export function spelledAs(column: string, texts: readonly string[]): RowCheck {
  return texts.some((text) => /^[-.]?\d|^(?:true|false)$/i.test(text))
    ? matching(column, `^(${texts.map(literally).join('|')})$`)
    : among(column, texts.map(textValue), 'one');
}

export function holding(column: string, kind: HeldKind): RowCheck {
  return { sentence: say(holds, { column, kind }) };
}

export function datesLike(column: string, format: string): RowCheck {
  return {
    sentence: say(holdsDatesLike, { column, format }),
    sql: ofValues(
      column,
      (subject) => `${duckdbDialect.parseTime(asText(subject), format)} IS NOT NULL`,
    ),
  };
}

function standsAlone(columns: readonly string[], counts: Sql): Sql {
  const keys = [...columns.map(sqlName), ...(counts === 'TRUE' ? [] : [counts])];
  return `count(*) OVER (PARTITION BY ${keys.join(', ')}) = 1`;
}

export function distinct(column: string): RowCheck {
  return {
    sentence: say(unique, { column }),
    sql: (counts) => ofValues(column, () => standsAlone([column], counts)),
  };
}

/** Missing equals missing. */
export function distinctTogether(columns: readonly string[]): RowCheck {
  return {
    sentence: say(uniqueTogether, { columns }),
    sql: (counts) => standsAlone(columns, counts),
  };
}
