import { type GridRow, isBlank, isFilled, isValue } from './grid-row.js';

/** How many rows that are not blank the header is sought among, and how many are looked at. */
const NEAR_THE_TOP = 40;
export const LOOK_AHEAD = 100;

/** A row that is not blank. */
interface Candidate {
  readonly row: GridRow;
  /** The places of its cells that hold something. */
  readonly filled: readonly number[];
  readonly followsBlank: boolean;
}

/**
 * The first row that is as full as the data below it, where what stands above that looks like
 * titles or export details. Otherwise the first row that is not blank.
 */
export function findHeader<Row extends GridRow>(start: readonly Row[]): Row | undefined {
  const rows = candidatesIn(start);
  const fullness = fullnessOf(rows);
  const at = rows.findIndex((_, index) => endsTitles(rows, index, fullness));
  const isSure = at > 0 && at < NEAR_THE_TOP && followsTitles(rows, at);
  return rows[isSure ? at : 0]?.row as Row | undefined;
}

function candidatesIn(start: readonly GridRow[]): Candidate[] {
  const candidates: Candidate[] = [];
  let followsBlank = false;
  for (const row of start) {
    if (candidates.length === LOOK_AHEAD) break;
    const filled = row.cells.flatMap((cell, index) => (isFilled(cell) ? [index] : []));
    if (filled.length > 0) candidates.push({ row, filled, followsBlank });
    followsBlank = filled.length === 0;
  }
  const first = start.find((row) => !isBlank(row));
  return candidates.length > 0 || !first ? candidates : [{ row: first, filled: [], followsBlank }];
}

/** Names are no values, though years may be names. */
function holdsNames({ row, filled }: Candidate): boolean {
  const values = row.cells.filter(isValue);
  if (values.every((cell) => /^ *(?:19|20)\d\d *$/.test(cell ?? '')))
    return values.length !== 1 || filled.length > 2;
  return false;
}

/** One overfull row sets no standard, unless it is names over rows that have room for them. */
function fullnessOf(rows: readonly Candidate[]): number {
  const [most = 0, second = most] = rows.map(({ filled }) => filled.length).sort((a, b) => b - a);
  if (most === second) return most;
  const at = rows.findIndex(({ filled }) => filled.length === most);
  const [fullest, next] = [rows[at], rows[at + 1]];
  const isHeading = fullest && next && next.row.cells.length >= most && holdsNames(fullest);
  return isHeading ? most : second;
}

/** Whether the titles, if there are any, go no further than the row before this one. */
function endsTitles(rows: readonly Candidate[], index: number, fullness: number): boolean {
  const [candidate, next] = [rows[index], rows[index + 1]];
  if (!candidate || !next || candidate.filled.length >= fullness) return true;
  const { row, filled } = candidate;
  const isDetail = next.followsBlank || /^ *#./.test(row.cells[0] ?? '');
  if (filled.length < 2 || isDetail || row.cells.length < fullness || !holdsNames(candidate))
    return false;
  // Export details fill the first few cells. A header with blank names has gaps, or is over values.
  const left = Math.min(filled[0] ?? 0, next.filled[0] ?? 0);
  const hasGaps = (filled.at(-1) ?? 0) - left >= filled.length;
  return (
    hasGaps ||
    (next.filled.length >= fullness && !holdsNames(next) && !headsValues(rows, index + 1))
  );
}

/** Whether some cell of this row is text, over a column that has only values. */
function headsValues(rows: readonly Candidate[], at: number): boolean {
  const below = rows.slice(at + 1, at + 6).map(({ row }) => row.cells);
  return (rows[at]?.row.cells ?? []).some((name, index) => {
    if (!isFilled(name) || isValue(name)) return false;
    const cells = below.map((cells) => cells[index]).filter(isFilled);
    return cells.length > 0 && cells.filter(isValue).length * 2 > cells.length;
  });
}

/** Rows are skipped only on good evidence, since they could be a header and its first rows. */
function followsTitles(rows: readonly Candidate[], at: number): boolean {
  const [header, above] = [rows[at], rows.slice(0, at)];
  if (!header || header.filled.length < 2) return false;
  const areTitles = above.every(
    ({ row, filled }) => filled.length === 1 || /^ *#./.test(row.cells[0] ?? ''),
  );
  const hasData = at + 1 < rows.length;
  if (!holdsNames(header)) {
    const isSetApart =
      header.followsBlank || above.every(({ row }) => row.cells.length >= header.filled.length);
    const hasLabel = !isValue(header.row.cells.find(isFilled));
    return areTitles && hasData && hasLabel && (isSetApart || namesPeriods(header));
  }
  if (headsValues(rows, at)) return true;
  const outweighs = rows.length >= Math.min(2 * at, at + 3);
  const areShort = above.every(({ filled }) => filled.length * 2 <= header.filled.length);
  return (
    hasData &&
    (header.followsBlank || (outweighs && (areTitles || areShort || above.some(isExportDetail))))
  );
}

/** As in: "Exported, 2024-01-31" or "Source:, ledger". */
function isExportDetail({ row }: Candidate): boolean {
  const [label = '', detail = ''] = row.cells.filter(isFilled);
  return label.trim().endsWith(':') || (!isValue(label) && isDate(detail));
}

const isDate = (cell: string): boolean => isValue(cell) && /\d[-/. ]\w+[-/. ]\d/.test(cell);

/** As in: region, 2024-01-01, 2024-02-01. */
function namesPeriods({ row }: Candidate): boolean {
  const [, ...periods] = row.cells.filter(isFilled);
  return periods.length > 1 && periods.every(isDate);
}
