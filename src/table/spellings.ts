// How numbers, booleans and times are spelled as text. JavaScript and the engines both match these
// patterns, so they keep to the syntax that JavaScript and RE2 share.

export const FINITE_NUMBER =
  '-?(?:(?:0|[1-9][0-9]*)(?:\\.[0-9]+)?|\\.[0-9]+)(?:[eE][-+]?[0-9]{1,3})?';
export const NOT_FINITE = 'NaN|nan|NAN|-?(?:Infinity|inf|Inf|INF)';
export const NUMBER = `${FINITE_NUMBER}|${NOT_FINITE}`;

export const DATE = '[0-9]{4}-[0-9]{2}-[0-9]{2}';
export const ZONE = 'Z| ?UTC| ?[-+](?:[01][0-9]|2[0-3])(?::?[0-5][0-9])?';

export function clockPattern(fractionDigits: number): string {
  return `(?:[01][0-9]|2[0-3]):[0-5][0-9](?::[0-5][0-9](?:\\.[0-9]{1,${fractionDigits}})?)?`;
}

/** Groups: the date, the time of day if any, the zone if any. */
export const MOMENT = `(${DATE})(?:[T ](${clockPattern(9)})(${ZONE})?)?`;

export function whole(pattern: string): RegExp {
  return new RegExp(`^(?:${pattern})$`);
}
