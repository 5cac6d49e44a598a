import type { Row } from 'rowproof';

export const same = (rows: Row[]): Row[] => rows;

export const none = (): Row[] => [];

export const kinds = (rows: Row[]): Row[] =>
  rows.map((row) =>
    Object.fromEntries(
      Object.entries(row).map(([name, value]) => [
        name,
        value instanceof Date ? 'Date' : typeof value,
      ]),
    ),
  );

export const spoil = (rows: Row[]): Row[] =>
  rows.map((row) => Object.assign(row, { zip: 'spoiled' }));

export const sizes = (first: Row[], second: Row[]): Promise<Row[]> =>
  Promise.resolve([{ first: first.length, second: second.length }]);

let calls = 0;

export const draw = (): Row[] => [{ random: Math.random(), now: new Date(), call: ++calls }];

export const copy = (rows: Row[]): Row[] => rows.map((row) => ({ ...row }));

export const asText = (rows: { v: number }[]): Row[] => rows.map(({ v }) => ({ v: v.toFixed(2) }));

/** Drops a row that repeats the one before it, so it needs to see them together and in order. */
export const squeeze = (rows: Row[]): Row[] =>
  rows.filter((row, index) => row.k !== rows[index - 1]?.k);

export const jitter = (rows: Row[]): Row[] => rows.map((row) => ({ ...row, noise: Math.random() }));

/** A column that first appears in a later chunk. */
export const widen = (rows: Row[]): Row[] =>
  rows.map((row) => (row.k === 'c' ? { ...row, late: 'a,"b"\n' } : row));
