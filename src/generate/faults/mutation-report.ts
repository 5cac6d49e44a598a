import type { Status } from '../../basics/status.js';
import { counted, percent, thousands } from '../../basics/wording.js';
import { grid } from '../../report/grid.js';
import { faultGrid } from '../../report/html/fault-grid.js';
import { manifestSection } from '../../report/html/manifest.js';
import { notesSection, renderPage, section } from '../../report/html/page.js';
import { plainTable } from '../../report/html/table.js';
import { type Colors, harmless } from '../../report/result-text.js';
import type { Manifest } from '../../runs/manifest.js';
import { showCell } from '../../table/show-cell.js';
import { FAULT_KINDS } from './faults.js';
import type { FaultResult, MutationResult } from './mutation-result.js';

const NO_REMEDY = 'no single sentence was found; compare with a golden';

function summaryOf({ faults, seed }: MutationResult): string {
  const caught = faults.filter((fault) => fault.caught).length;
  return `${thousands(caught)} of ${counted(faults.length, 'fault')} caught (${percent(caught, faults.length)}), with --seed ${seed}`;
}

/** The faults that were missed, under the sentence that would catch them. */
function byRemedy(faults: readonly FaultResult[]): [string, FaultResult[]][] {
  const missed = faults.filter(({ caught }) => !caught);
  return [...new Set(missed.map(({ suggestion }) => suggestion))].map((remedy) => [
    remedy ?? NO_REMEDY,
    missed.filter(({ suggestion }) => suggestion === remedy),
  ]);
}

export function mutationLines(result: MutationResult, colors: Colors): string[] {
  const { faults } = result;
  const mark = (fault?: FaultResult): string => (fault ? (fault.caught ? '✓' : '✗') : '');
  const ofColumns = faults.filter(({ column }) => column !== null);
  const kinds = FAULT_KINDS.filter((kind) => ofColumns.some((fault) => fault.kind === kind));
  const rows = [...new Set(ofColumns.map(({ column }) => column))].map((column) => [
    showCell(column),
    ...kinds.map((kind) =>
      mark(ofColumns.find((fault) => fault.column === column && fault.kind === kind)),
    ),
  ]);
  const ofRows = faults
    .filter(({ column }) => column === null)
    .map((fault) => `${mark(fault)} ${fault.kind}`);
  const painted = (line: string): string =>
    line.replaceAll('✓', colors.green('✓')).replaceAll('✗', colors.red('✗'));
  return [
    ...[`rows: ${ofRows.join('   ')}`, '', ...grid([['column', ...kinds], ...rows])].map(painted),
    ...byRemedy(faults).flatMap(([remedy, missed]) => [
      '',
      ...missed.map(({ message }) => `${painted('✗')} ${harmless(message)}`),
      `  ${remedy === NO_REMEDY ? '' : 'add: '}${remedy}`,
    ]),
    '',
    summaryOf(result),
  ];
}

export function mutationPage(
  title: string,
  status: Status,
  result: MutationResult,
  manifest: Manifest,
): string {
  const missed = byRemedy(result.faults).flatMap(([remedy, faults]) =>
    faults.map(({ message }) => [message, remedy]),
  );
  return renderPage({
    title,
    status,
    summary: summaryOf(result),
    sections: [
      section('Faults', faultGrid(result.faults)),
      missed.length > 0 &&
        section(
          'What to add',
          plainTable('Faults that were missed', ['fault', 'a sentence that catches it'], missed),
        ),
      notesSection(result.notes),
      manifestSection(manifest),
    ],
  });
}
