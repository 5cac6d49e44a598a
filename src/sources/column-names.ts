import { quoted, thousands } from '../basics/wording.js';
import type { Cell } from '../table/engine.js';

export interface NamedColumn {
  readonly name: string;
  /** Why the name is not the header's own. */
  readonly note?: string;
}

/** Distinct names for a header's cells. Names that differ only by case are distinct already. */
export function columnNames(header: readonly Cell[]): NamedColumn[] {
  const given = header.map((cell) => cell?.trim() ?? '');
  const taken = new Set(given);
  const used = new Set<string>();
  const copies = new Map<string, number>();
  return given.map((name, index) => {
    if (name !== '' && !used.has(name)) {
      used.add(name);
      return { name };
    }
    const base = name || `column_${index + 1}`;
    let distinct = base;
    let copy = copies.get(base) ?? 2;
    while (taken.has(distinct)) distinct = `${base}_${copy++}`;
    copies.set(base, copy);
    taken.add(distinct);
    const cause = name === '' ? 'has no name' : `repeats the name ${quoted(name)}`;
    return {
      name: distinct,
      note: `Column ${index + 1} ${cause}, so it is called ${quoted(distinct)}.`,
    };
  });
}

/** The names of columns that have no header. */
export function numberedNames(width: number): NamedColumn[] {
  return Array.from({ length: width }, (_, index) => ({ name: `column_${index + 1}` }));
}

const MOST_NOTES = 10;

export function notesOnNames(columns: readonly NamedColumn[]): string[] {
  const notes = columns.flatMap(({ note }) => note ?? []);
  if (notes.length <= MOST_NOTES + 1) return notes;
  const more = `${thousands(notes.length - MOST_NOTES)} more columns were named in the same way.`;
  return [...notes.slice(0, MOST_NOTES), more];
}
