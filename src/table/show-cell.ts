import type { Cell } from './engine.js';

const NAMED: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** Controls, format marks, unusual spaces and combining accents: all that hides or looks like something else. */
const INVISIBLE = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}\u0300-\u036f]|(?! )\p{Zs}/gu;

export function escapeCharacter(character: string): string {
  return NAMED[character] ?? `\\u{${(character.codePointAt(0) ?? 0).toString(16)}}`;
}

/** A cell for a person to read. Unless `quote` says, it is quoted just where it could be misread. */
export function showCell(cell: Cell, { quote }: { quote?: boolean } = {}): string {
  if (cell === null) return 'missing';
  const visible = cell.replace(INVISIBLE, escapeCharacter);
  return (quote ?? (visible !== cell || /^$|^ | $| {2}|^missing$|^"/.test(cell)))
    ? `"${visible}"`
    : visible;
}
