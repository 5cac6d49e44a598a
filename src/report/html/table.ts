import type { Sample } from '../../table/sample.js';
import { showCell } from '../../table/show-cell.js';
import { showBoth } from '../sample-text.js';
import { type Content, type Markup, markup } from './markup.js';

const LONGEST_CELL = 500;

const isNumber = (cell: Content): boolean =>
  typeof cell === 'number' || (typeof cell === 'string' && /^-?\d[\d,]*(?:\.\d+)?%?$/.test(cell));

/** Columns of numbers align right. A wide table scrolls by itself, also by keyboard. */
export function plainTable(
  caption: string,
  head: readonly string[],
  rows: readonly (readonly Content[])[],
): Markup {
  const kinds = head.map((_, index) => {
    const cells = rows.map((row) => row[index]).filter((cell) => cell !== '' && cell !== 'missing');
    return cells.length > 0 && cells.every(isNumber) && markup` class="number"`;
  });
  const headings = head.map((name, index) => markup`<th scope="col"${kinds[index]}>${name}</th>`);
  const body = rows.map(
    (row) =>
      markup`<tr>${row.map((cell, index) => markup`<td${kinds[index]}><span>${cell}</span></td>`)}</tr>`,
  );
  return markup`<div class="scrolls" tabindex="0" role="group" aria-label="${caption}"><table><caption>${caption}</caption><thead><tr>${headings}</tr></thead><tbody>${body}</tbody></table></div>`;
}

function sampleCell({ values, before = {} }: Sample, name: string): Content {
  if (!Object.hasOwn(values, name)) return '';
  const value = values[name] ?? null;
  if (Object.hasOwn(before, name)) {
    const [old, now] = showBoth(before[name] ?? null, value);
    return markup`<del>${old}</del> → <ins>${now}</ins>`;
  }
  const shown = showCell(value);
  return shown.length > LONGEST_CELL ? `${shown.slice(0, LONGEST_CELL)}…` : shown;
}

/** Rows of evidence. A cell that changed shows its old value and its new one. */
export function sampleTable(caption: string, samples: readonly Sample[]): Content {
  if (samples.length === 0) return false;
  const names = [...new Set(samples.flatMap(({ values }) => Object.keys(values)))];
  const hasRows = samples.some(({ row }) => row !== null);
  const hasReasons = samples.some(({ reason }) => reason !== undefined);
  const line = <Cell>(row: Cell, cells: Cell[], reason: Cell): Cell[] => [
    ...(hasRows ? [row] : []),
    ...cells,
    ...(hasReasons ? [reason] : []),
  ];
  return plainTable(
    caption,
    line(
      'row',
      names.map((name) => showCell(name)),
      'why',
    ),
    samples.map((sample) =>
      line<Content>(
        sample.row ?? '',
        names.map((name) => sampleCell(sample, name)),
        sample.reason,
      ),
    ),
  );
}
