import { suggestion } from '../../basics/nearest.js';
import { UserError } from '../../basics/user-error.js';
import { quoted } from '../../basics/wording.js';
import type { Cell } from '../../table/engine.js';
import { byName } from '../../table/find-column.js';
import type { DeclaredType, ReadOptions } from '../read-options.js';
import { type Conventions, conventionsOf } from './conventions.js';
import { Evidence } from './evidence.js';
import { declaredReading, type Reading, readingOf } from './reading.js';

/** A column of a text source, while its type is being found. */
export interface ColumnDraft {
  readonly name: string;
  readonly evidence: Evidence;
  readonly declared?: DeclaredType;
}

export function draftColumns(
  names: readonly string[],
  options: ReadOptions,
  conventionsAt: (index: number) => Conventions = () => conventionsOf(options),
): ColumnDraft[] {
  const named = names.map((name) => ({ name }));
  const declared = new Map(
    Object.entries(options.type ?? {}).map(([name, type]) => [byName(named, name)?.name, type]),
  );
  return names.map((name, index) => ({
    name,
    evidence: new Evidence(options.missing, conventionsAt(index)),
    declared: declared.get(name),
  }));
}

/** A type for a column that is not there is a slip, where it was given for this very table. */
export function requireDeclaredColumns(names: readonly string[], options: ReadOptions): void {
  const named = names.map((name) => ({ name }));
  const stray = Object.keys(options.type ?? {}).find((name) => !byName(named, name));
  if (stray === undefined) return;
  throw new UserError(
    `A type is given for ${quoted(stray)}, but there is no such column. ${suggestion(stray, names, 'columns')}`,
  );
}

export function observe(drafts: readonly ColumnDraft[], rows: readonly (readonly Cell[])[]): void {
  drafts.forEach(({ evidence }, index) => {
    for (const row of rows) evidence.add(row[index] ?? null);
  });
}

export function readingFor(
  { name, evidence, declared }: ColumnDraft,
  emptyIsMissing = false,
): Reading {
  const found = readingOf(evidence, emptyIsMissing);
  return declared ? declaredReading(name, declared, evidence, found) : found;
}
