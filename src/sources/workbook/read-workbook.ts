import { utils } from '@e965/xlsx';
import { statSync } from 'node:fs';
import { UserError } from '../../basics/user-error.js';
import { counted, quoted } from '../../basics/wording.js';
import type { Cell, Engine } from '../../table/engine.js';
import type { Relation } from '../../table/relation.js';
import type { SourceFile } from '../bytes/source-file.js';
import { LOOK_AHEAD } from '../grid/find-header.js';
import { type GridRow, isBlank, isFilled } from '../grid/grid-row.js';
import { Grid } from '../grid/grid.js';
import { noTopRow, topRow } from '../grid/top-row.js';
import { holdRows } from '../hold-rows.js';
import type { ReadOptions } from '../read-options.js';
import { conventionsOf, storedConventionsOf } from '../typing/conventions.js';
import { cellText, isNumber } from './cell-text.js';
import { chooseSheet, type Sheet } from './choose-sheet.js';
import { openWorkbook } from './open-workbook.js';

const BATCH = 5000;

/** Rows and columns from 0, with the ends included. */
interface Area {
  readonly top: number;
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
}

/** A sheet is typed as the CSV file saved from it would be, so digits stored as text are numbers. */
export async function readWorkbook(
  engine: Engine,
  file: SourceFile,
  options: ReadOptions,
): Promise<Relation> {
  const book = openWorkbook(file, options);
  const { sheet, notes } = chooseSheet(book, file.name, options.sheet);
  const countsFrom1904 = Boolean(book.Workbook?.WBProps?.date1904);
  const area = usedPart(sheet, areaOf(options.range));
  const width = area.right - area.left + 1;
  const rows: GridRow[] = [];
  let padded = 0;
  const numeric = new Set<number>();
  const uncomputed: string[] = [];
  for (let r = area.top; r <= area.bottom; r++) {
    const cells = Array.from(
      sheet.rows[r]?.slice(area.left, area.right + 1) ?? [],
      (cell, index) => {
        if (isNumber(cell) && !Number.isInteger(cell?.v)) numeric.add(index);
        if (cell?.f !== undefined && (cell.t === 'z' || cell.v === undefined))
          uncomputed.push(utils.encode_cell({ r, c: area.left + index }));
        return cellText(cell, countsFrom1904);
      },
    );
    // The header is sought among rows as a CSV file would have them, each as wide as the sheet.
    if (cells.length > 0 && padded++ < LOOK_AHEAD) while (cells.length < width) cells.push(null);
    rows.push({ line: r + 1, cells, quotedCells: 0 });
  }

  const name = `The sheet ${quoted(sheet.name)} of ${file.name}`;
  const isPlaced =
    options.range !== undefined &&
    /^\D+\d/.test(options.range) &&
    options['header-row'] === undefined;
  const top = isPlaced ? rows.find((row) => !isBlank(row)) : topRow(rows, options);
  if (!top) throw noTopRow(options.range ? `${name}, in ${options.range},` : name, 'row', options);
  // A sheet's own numbers are spelled with a point, whatever its text is spelled with.
  const [regional, plain] = [
    conventionsOf({ ...options, delimiter: ';' }),
    storedConventionsOf(options),
  ];
  const conventionsAt = (index: number): typeof plain => (numeric.has(index) ? plain : regional);
  const grid = new Grid({ name, noun: 'row', top, width, conventionsAt }, options);
  function* batches(): Generator<Cell[][]> {
    for (let start = 0; start < rows.length && !grid.isCutShort; start += BATCH)
      yield grid.take(rows.slice(start, start + BATCH));
  }
  const held = await holdRows(
    engine,
    { width: grid.drafts.length, bytes: statSync(file.path).size },
    batches(),
  );
  const merged = sheet.merges
    .filter(
      ({ s, e }) =>
        e.r >= top.line - 1 && s.r <= area.bottom && e.c >= area.left && s.c <= area.right,
    )
    .map((range) => utils.encode_range(range));
  return grid.relation(engine, held, [
    ...notes,
    ...noteOn(
      merged,
      'merged range',
      'only the first cell has the value, and the rest are missing',
    ),
    ...noteOn(
      uncomputed,
      'formula',
      'no value was saved, so it is missing. Open the workbook and save it again',
    ),
  ]);
}

function noteOn(places: readonly string[], noun: string, what: string): string[] {
  const shown = places.slice(0, 5).join(', ') + (places.length > 5 ? ', …' : '');
  return places.length === 0 ? [] : [`In ${counted(places.length, noun)} (${shown}), ${what}.`];
}

/** A range may leave its end open, as `B3` and `B3:F` do. */
function areaOf(range = 'A'): Area {
  const [from = [], to = []] = range
    .toUpperCase()
    .replaceAll('$', '')
    .split(':')
    .map((corner) => /^([A-Z]+)(\d+)?$/.exec(corner)?.slice(1) ?? []) as (string | undefined)[][];
  const area = {
    top: Number(from[1] ?? 1) - 1,
    left: utils.decode_col(from[0] ?? 'A'),
    bottom: Number(to[1] ?? Infinity) - 1,
    right: to[0] === undefined ? Infinity : utils.decode_col(to[0]),
  };
  if (area.bottom >= area.top && area.right >= area.left) return area;
  throw new UserError(`The range ${range} ends before it starts. Give its top left cell first.`);
}

/** Formatting alone often reaches far beyond the values. */
function usedPart({ rows }: Sheet, within: Area): Area {
  const used = { top: Infinity, left: Infinity, bottom: -1, right: -1 };
  rows.forEach((row, r) => {
    if (r < within.top || r > within.bottom) return;
    row?.forEach((cell, c) => {
      const isUsed = cell?.f !== undefined || isFilled(cellText(cell, false));
      if (!isUsed || c < within.left || c > within.right) return;
      used.top = Math.min(used.top, r);
      used.left = Math.min(used.left, c);
      used.bottom = r;
      used.right = Math.max(used.right, c);
    });
  });
  return used;
}
