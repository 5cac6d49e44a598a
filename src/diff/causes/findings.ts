import { counted, thousands } from '../../basics/wording.js';
import type { Cell } from '../../table/engine.js';
import { showCell } from '../../table/show-cell.js';
import type { Differences } from '../differences.js';
import type { PairingPlan } from '../plan-pairing.js';
import type { Schema } from '../schema.js';
import type { RowCounts, Sides } from '../sides.js';

/** All that a comparison has found before it looks for causes. */
export interface Findings {
  readonly sides: Sides;
  readonly schema: Schema;
  readonly rows: RowCounts;
  readonly plan: PairingPlan;
  readonly differences: Differences;
}

/** `all 3 new values`, `2 of 3 new values`, `the new value`. */
export function share(part: number, whole: number, noun: string): string {
  if (whole === 1) return `the ${noun}`;
  return `${part === whole ? 'all' : `${thousands(part)} of`} ${counted(whole, noun)}`;
}

const LONGEST = 40;

/** A value within a sentence. */
export function mention(cell: Cell, isText: boolean): string {
  const characters = Array.from(cell ?? '');
  const short = characters.length > LONGEST ? `${characters.slice(0, LONGEST).join('')}…` : cell;
  return showCell(short, { quote: isText });
}
