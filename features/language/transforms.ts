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
