// The combinations of a sweep.
import { UserError } from '../basics/user-error.js';
import { quoted } from '../basics/wording.js';
import { RUN_SETTINGS, type RunSettings, runSettingsSchema } from '../pipeline/run-settings.js';
import { parseOptions } from '../project/settings.js';
import type { Figure, FigureRow } from '../runs/benchmark.js';
import type { DataTable } from '../sources/inline.js';
import type { Variant } from './measure.js';

export interface Combination extends Variant {
  /** Its settings and variables, as the columns of its row. */
  readonly shown: FigureRow;
}

const SMALL = { 'chunk-size': 64, 'machine-memory': 256, 'machine-cpu': 0.5 };
const CHUNK_ROWS = 100_000;

const columnOf = (name: string): string => name.replaceAll('-', '_');
const isSetting = (name: string): boolean => Object.hasOwn(RUN_SETTINGS, name);
/** `007`, and a number too long for a float, stay text. */
const isNumber = (text: string): boolean =>
  /^-?(?:0|[1-9]\d*)(?:\.\d+)?$/.test(text) && text.length <= 15;

/** The first list changes slowest. */
function product<Item>(lists: readonly (readonly Item[])[]): Item[][] {
  return lists.reduce<Item[][]>(
    (rows, list) => rows.flatMap((row) => list.map((item) => [...row, item])),
    [[]],
  );
}

/** A data table has a column for each setting or variable, with its values below. `taken` are the sweep's own columns. */
export function gridOf([header = [], ...body]: DataTable, taken: readonly string[]): Combination[] {
  if (header.length === 0 || body.length === 0)
    throw new UserError(
      'There is nothing to sweep. Give a data table with a column for each setting, and its values in the rows below.',
    );
  const axes = header.map((name, index) => {
    const values = [...new Set(body.map((row) => row[index] ?? '').filter((cell) => cell !== ''))];
    if (name === '')
      throw new UserError(
        'A column of the data table has no name. Name it after a setting or a variable.',
      );
    if (values.length === 0)
      throw new UserError(
        `${quoted(name)} has no value to sweep. Give it one, or remove its column.`,
      );
    if (
      [...taken, ...header.slice(0, index)].some(
        (other) => columnOf(other).toLowerCase() === columnOf(name).toLowerCase(),
      )
    )
      throw new UserError(
        `The sweep would have two columns named ${quoted(columnOf(name))}. Remove one, or rename the variable.`,
      );
    return values.map((value) => ({
      name,
      value,
      figure: values.every(isNumber) ? Number(value) : value,
    }));
  });
  const isChunked = header.includes('chunk-size') || header.includes('batch-size');
  return product(axes).map((cells) => {
    const part = (ofSettings: boolean): Record<string, string> =>
      Object.fromEntries(
        cells
          .filter(({ name }) => isSetting(name) === ofSettings)
          .map(({ name, value }) => [name, value]),
      );
    const settings = parseOptions(runSettingsSchema, part(true), () => 'In the data table');
    const read: Readonly<Record<string, Figure | undefined>> = settings;
    return {
      set: part(false),
      settings: { ...(isChunked && { mode: 'stream' }), ...settings },
      shown: Object.fromEntries(
        cells.map(({ name, figure }) => [
          columnOf(name),
          (isSetting(name) ? read[name] : figure) ?? null,
        ]),
      ),
    };
  });
}

/** A small chunk, memory and share of the CPU, each beside the configured one. */
export function defaultGrid(configured: RunSettings): Combination[] {
  const usual = { 'chunk-size': CHUNK_ROWS, 'machine-memory': undefined, 'machine-cpu': 1 };
  const axes = (Object.keys(SMALL) as (keyof typeof SMALL)[]).map((name) =>
    [...new Set([SMALL[name], configured[name] ?? usual[name]])].map(
      (value) => [name, value] as const,
    ),
  );
  return product(axes).map((cells) => ({
    set: {},
    settings: { mode: 'stream', ...Object.fromEntries(cells) },
    shown: Object.fromEntries(cells.map(([name, value]) => [columnOf(name), value ?? null])),
  }));
}
