import Big from 'big.js';

/** Exact decimal arithmetic. A quotient that does not end is cut at 60 places. */
export const Decimal = Big();
Decimal.DP = 60;

export type Decimal = Big;

export function roundDown(number: Decimal, scale: number): Decimal {
  return number.round(scale, number.lt(0) ? Big.roundUp : Big.roundDown);
}

export function roundUp(number: Decimal, scale: number): Decimal {
  return roundDown(number.neg(), scale).neg();
}

/** How many digits a number needs before the point and after it. */
export function digitsOf(number: Decimal): { digits: number; scale: number } {
  return { digits: Math.max(number.e + 1, 1), scale: Math.max(number.c.length - number.e - 1, 0) };
}

/** A float's shortest spelling, with no exponent. */
export function spellFloat(float: number): string {
  const text = String(float);
  return text.includes('e') ? new Decimal(text).toFixed() : text;
}

/** Whether a float has this very value, its value being its shortest spelling. */
export function survivesFloat(text: string): boolean {
  if (text.length <= 15 && !/e/i.test(text)) return true;
  const float = Number(text);
  return Number.isFinite(float) && new Decimal(String(float)).eq(text);
}
