import { quoted } from '../../../basics/wording.js';
import { all, any } from '../../../table/sql.js';
import { holding, isFound, ofValues } from '../row-checks.js';
import { refuse } from '../rule.js';
import type { RowCheck } from '../translation.js';
import { asText, sqlText } from '../values.js';

/** What pandas, Python, Spark and SQL call each kind, and what the engine does. */
const KINDS = [
  [
    'integers',
    /^(?:u?int(?:eger)?\d*|(?:tiny|small|big|byte)int(?:eger)?|long|short|byte)_?$/,
    'INT$|^INTEGER$',
  ],
  [
    'numbers',
    /^(?:float\d*|double(?:[ _]precision)?|real|decimal|numeric|number)_?$/,
    '^(DOUBLE|FLOAT|DECIMAL)',
  ],
  ['text', /^(?:str|string|unicode|object|o|text|n?(?:var)?char)_?$/, '^VARCHAR$'],
  ['booleans', /^bool(?:ean)?_?$/, '^BOOLEAN$'],
  ['dates', /^date$/, '^DATE$'],
  ['timestamps', /^(?:datetime|timestamp)/, '^TIMESTAMP'],
] as const;

/** A file has no int32 or VARCHAR(20), so a type stands for its kind of value. */
export function ofTypes(column: string, types: readonly string[]): RowCheck {
  const bare = types.map((type) => type.toLowerCase().replace(/\(.*|type$/, ''));
  const kinds = KINDS.filter(([, spelling]) => bare.some((type) => spelling.test(type)));
  const [first, second] = kinds;
  if (!first) refuse(`the type ${quoted(types.join(', '))} is not known`);
  const held = kinds.map(([, , engine]) => engine).join('|');
  return {
    ...(second ? {} : holding(column, first[0])),
    sql: ofValues(column, (subject) => isFound(`typeof(${subject})`, held)),
  };
}

const WITH_DIGITS = ['%Y/%m/%d', '%m/%d/%Y', '%d/%m/%Y', '%m/%d/%y', '%d/%m/%y'].flatMap((format) =>
  ['/', '-', '.'].map((mark) => format.replaceAll('/', mark)),
);
const WITH_NAMES = ['%b %d %Y', '%d %b %Y', '%Y %b %d', '%d-%b-%Y', '%d-%b-%y', '%b %Y'].flatMap(
  (format) => [format, format.replace('%b', '%B')],
);

/** A weekday, the ending of an ordinal, a comma, and a time of day with its zone. */
const AROUND_A_DATE =
  '(?i)^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? |(\\d)(?:st|nd|rd|th)\\b|,|[ T](?:[01]?\\d|2[0-3]):[0-5]\\d(?::[0-5]\\d(?:\\.\\d+)?)? ?(?:[ap]m)? ?(?:Z|UTC|GMT|[-+]\\d\\d:?\\d\\d)?$';

/** The usual forms of a date. dateutil reads more, such as a bare `5` or `10:30`. */
export function parseableAsDate(column: string): RowCheck {
  const formats = [...WITH_DIGITS, ...WITH_NAMES, '%Y%m%d'].map(sqlText).join(', ');
  const sql = ofValues(column, (subject) => {
    const date = `regexp_replace(trim(${asText(subject)}), ${sqlText(AROUND_A_DATE)}, '\\1', 'g')`;
    const isRead = any([
      `typeof(${subject}) LIKE 'TIMESTAMP%'`,
      `try_strptime(${date}, [${formats}]) IS NOT NULL`,
    ]);
    // The engine takes "epoch" and "infinity" for dates.
    return all([isFound(subject, '\\d'), isRead]);
  });
  return { sql };
}
