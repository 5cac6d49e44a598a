import { UserError } from '../basics/user-error.js';
import { listed, quoted } from '../basics/wording.js';
import type { DiffOptions } from '../diff/diff.js';
import { maskOf } from '../project/mask.js';
import type { Project } from '../project/project.js';
import { byName } from '../table/find-column.js';
import { masked } from '../table/mask.js';
import type { Relation } from '../table/relation.js';
import type { Description } from './description.js';

// A golden holds stand-ins for a masked column, so both sides are compared as stand-ins.

export function withStandIns(project: Project, table: Relation): Relation {
  const mask = maskOf(project);
  return mask ? masked(table, mask) : table;
}

export function maskedIn({ columns }: Description): string[] {
  return columns.filter((column) => column.masked).map(({ name }) => name);
}

/** Without the mask every row would differ, and the real values would be written out for review. */
export function requireSameMask(table: Relation, description: Description): void {
  const open = maskedIn(description).filter((name) =>
    table.columns.some((column) => column.name === name && !column.masked),
  );
  if (open.length === 0) return;
  throw new UserError(
    `The golden was recorded with ${listed(open)} masked. Mask it here too, with --mask or in the config, or delete the golden and record it again.`,
  );
}

export function requireNoMaskedTolerance(table: Relation, { within = [] }: DiffOptions): void {
  const name = within.flatMap(({ columns = [] }) => columns).find((each) => byName(table.columns, each)?.masked);
  if (name === undefined) return;
  throw new UserError(
    `${quoted(name)} is masked, so the golden keeps no number to be within a tolerance of. Round it instead.`,
  );
}
