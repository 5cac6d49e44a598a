import type { Dialect } from '../../table/dialect.js';
import { FINITE_NUMBER, NOT_FINITE } from '../../table/spellings.js';
import type { Sql } from '../../table/sql.js';
import type { Conventions } from './conventions.js';
import type { Sign } from './signs.js';

/** `point` is 1,234.5 and `comma` is 1.234,5. */
export type NumberStyle = 'point' | 'comma';

/** No-break spaces and apostrophes, which group digits under either decimal mark. */
const GROUP_MARKS = ['\u00a0', '\u202f', "'", '’'];

const grouped = (marks: readonly string[]): string =>
  `[1-9][0-9]{0,2}(?:${marks.map((mark) => `(?:[${mark}][0-9]{3})+`).join('|')})`;

export const STYLE_PATTERNS: Readonly<Record<NumberStyle, string>> = {
  point: `${FINITE_NUMBER}|-?${grouped([',', ' ', ...GROUP_MARKS])}(?:\\.[0-9]+)?`,
  comma: `-?(?:(?:0|[1-9][0-9]*)(?:,[0-9]+)?(?:[eE][-+]?[0-9]{1,3})?|${grouped(['.', ' ', ...GROUP_MARKS])}(?:,[0-9]+)?)`,
};

const { point, comma } = STYLE_PATTERNS;
const ADDRESS = '[0-9]{1,3}(?:\\.(?:1[0-9]{2}|2[0-4][0-9]|25[0-5])){3}';

/** An IP address and digits parted by plain spaces, as in a phone number, are no sign of anything. */
export const NUMBER_SIGNS = {
  plainPoint: { fits: [FINITE_NUMBER], misses: [comma] },
  groupedPoint: { fits: [point], misses: [FINITE_NUMBER, comma] },
  decimalComma: { fits: [comma], misses: [point, ADDRESS] },
  loneDot: { fits: ['-?[1-9][0-9]{0,2}\\.[0-9]{3}'] },
  loneComma: { fits: ['-?[1-9][0-9]{0,2},[0-9]{3}'] },
  groupedOnly: { fits: [`-?${grouped(GROUP_MARKS)}`] },
} satisfies Record<string, Sign>;

export type NumberSign = keyof typeof NUMBER_SIGNS;

export type NumberVerdict = NumberStyle | 'plain' | 'ambiguous';

/** A dot is a decimal point unless another cell or the user shows otherwise. */
export function decideNumbers(
  seen: ReadonlySet<NumberSign>,
  { numbers }: Conventions,
): NumberVerdict {
  if (!numbers) return 'plain';
  if (numbers.hasStored) return seen.has('groupedPoint') ? 'point' : 'plain';
  if (numbers.decimal === ',') return 'comma';
  const hasPoint = numbers.decimal === '.' || seen.has('plainPoint') || seen.has('groupedPoint');
  if (seen.has('decimalComma') && !numbers.decimal) return hasPoint ? 'plain' : 'comma';
  if (!seen.has('loneComma'))
    return seen.has('groupedPoint') || seen.has('groupedOnly') ? 'point' : 'plain';
  return hasPoint || seen.has('loneDot') || numbers.commaIsThousands ? 'point' : 'ambiguous';
}

const SPACES_AND_MARKS = new RegExp(`[ ${GROUP_MARKS.join('')}]`, 'g');

/** The plain spelling of text that fits the style. */
export function plainNumber(text: string, style: NumberStyle): string {
  const bare = text.replace(SPACES_AND_MARKS, '');
  return style === 'point' ? bare.replaceAll(',', '') : bare.replaceAll('.', '').replace(',', '.');
}

/** The same in SQL, with NULL for text that does not fit. */
export function plainNumberSql(dialect: Dialect, text: Sql, style: NumberStyle): Sql {
  const marks = `${style === 'point' ? ',' : ',.'} ${GROUP_MARKS.join('')}`;
  const ungrouped = `-?(?:0|[1-9][0-9]*)(?:${style === 'point' ? '\\.' : ','}[0-9]+)?`;
  // The first branch gives the same as the second, at a fraction of its cost.
  return `CASE WHEN ${dialect.fits(text, ungrouped)} THEN replace(${text}, ',', '.')
    WHEN ${dialect.fits(text, `${STYLE_PATTERNS[style]}|${NOT_FINITE}`)}
    THEN translate(${text}, ${dialect.text(marks)}, ${dialect.text(style === 'point' ? '' : '.')}) END`;
}
