import { quoted } from '../basics/wording.js';
import type { Cell } from '../table/engine.js';

/** Distinct names for a header's cells. Names that differ only by case are distinct already. */
export function columnNames(header: readonly Cell[]): { names: string[]; notes: string[] } {
  const given = header.map((cell) => cell?.trim() ?? '');
  const taken = new Set(given);
  const used = new Set<string>();
  const notes: string[] = [];
  const names = given.map((name, index) => {
    if (name !== '' && !used.has(name)) {
      used.add(name);
      return name;
    }
    const base = name || `column_${index + 1}`;
    let distinct = base;
    for (let copy = 2; taken.has(distinct); copy++) distinct = `${base}_${copy}`;
    taken.add(distinct);
    const cause = name === '' ? 'has no name' : `repeats the name ${quoted(name)}`;
    notes.push(`Column ${index + 1} ${cause}, so it is called ${quoted(distinct)}.`);
    return distinct;
  });
  return { names, notes };
}
