import type { Cell } from '../table/engine.js';
import type { Sample } from '../table/sample.js';
import { escapeCharacter, showCell } from '../table/show-cell.js';
import { grid } from './grid.js';

const CONTEXT = 12;

/** Two values, with whatever makes look-alike or long ones differ in plain sight. */
export function showBoth(before: Cell, after: Cell): [before: string, after: string] {
  if (before === null || after === null) return [showCell(before), showCell(after)];
  let same = 0;
  while (same < before.length && before[same] === after[same]) same++;
  const focus = (text: string): string => {
    if (Math.max(before.length, after.length) <= 2 * CONTEXT + 4) return text;
    const [start, end] = [Math.max(same - CONTEXT, 0), same + CONTEXT];
    return `${start > 0 ? '…' : ''}${text.slice(start, end)}${end < text.length ? '…' : ''}`;
  };
  // One letter swapped for one of another script, such as a Cyrillic а, may look just the same.
  const isSwap =
    before.slice(same + 1) === after.slice(same + 1) &&
    /[\u0370-\u04ff\u2010-\u2212]/.test(before.charAt(same) + after.charAt(same));
  const show = (text: string): string => {
    const shown = showCell(focus(text));
    return isSwap || before.normalize('NFKC') === after.normalize('NFKC')
      ? shown.replace(/[^ -~…]/gu, escapeCharacter)
      : shown;
  };
  return [show(before), show(after)];
}

/** `old → new`. */
export function showChange(before: Cell, after: Cell): string {
  return showBoth(before, after).join(' → ');
}

export function sampleLines(samples: readonly Sample[]): string[] {
  if (samples.length === 0) return [];
  const names = [...new Set(samples.flatMap(({ values }) => Object.keys(values)))];
  const hasRows = samples.some(({ row }) => row !== null);
  const line = (row: string, cells: string[], reason = ''): string[] => [
    ...(hasRows ? [row] : []),
    ...cells,
    reason,
  ];
  const cellOf = ({ values, before = {} }: Sample, name: string): string =>
    Object.hasOwn(before, name)
      ? showChange(before[name] ?? null, values[name] ?? null)
      : showCell(values[name] ?? null);
  return grid([
    line(
      'row',
      names.map((name) => showCell(name)),
    ),
    ...samples.map((sample) =>
      line(
        String(sample.row ?? ''),
        names.map((name) => cellOf(sample, name)),
        showCell(sample.reason ?? '', { quote: false }),
      ),
    ),
  ]);
}
