/** What rowproof needs of a danfo `DataFrame`. It never loads danfo to read one. */
export interface Frame {
  readonly columns: readonly string[];
  readonly values: readonly unknown[];
  readonly dtypes: readonly string[];
}

export function isFrame(value: unknown): value is Frame {
  if (typeof value !== 'object' || value === null) return false;
  const { columns, values, dtypes } = value as Partial<Frame>;
  return Array.isArray(columns) && Array.isArray(values) && Array.isArray(dtypes);
}

/** A frame marks a missing value with NaN, in a column of any type. */
export function rowsOfFrame({ columns, values }: Frame): Record<string, unknown>[] {
  return values.map((row) => {
    const cells: unknown[] = Array.isArray(row) ? row : [row];
    return Object.fromEntries(
      columns.map((name, index) => [name, Number.isNaN(cells[index]) ? null : cells[index]]),
    );
  });
}
