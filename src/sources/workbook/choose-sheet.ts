import type { CellObject, WorkBook, WorkSheet } from '@e965/xlsx';
import { suggestion } from '../../basics/nearest.js';
import { UserError } from '../../basics/user-error.js';
import { listed, quoted } from '../../basics/wording.js';
import { byName } from '../../table/find-column.js';

export interface Sheet {
  readonly name: string;
  /** Rows and cells that hold nothing may be holes. */
  readonly rows: readonly (readonly (CellObject | undefined)[] | undefined)[];
  readonly merges: NonNullable<WorkSheet['!merges']>;
}

/** The sheet that the user names, else the first visible one with data. */
export function chooseSheet(
  book: WorkBook,
  file: string,
  wanted?: string,
): { sheet: Sheet; notes: string[] } {
  const sheets: (Sheet & { isHidden: boolean })[] = book.SheetNames.map((name, index) => ({
    name,
    rows: book.Sheets[name]?.['!data'] ?? [],
    merges: book.Sheets[name]?.['!merges'] ?? [],
    isHidden: Boolean(book.Workbook?.Sheets?.[index]?.Hidden),
  }));
  if (wanted !== undefined) {
    const sheet =
      byName(sheets, wanted) ?? (/^\d+$/.test(wanted) ? sheets[Number(wanted) - 1] : undefined);
    if (sheet) return { sheet, notes: [] };
    throw new UserError(
      `${file} has no sheet ${quoted(wanted)}. ${suggestion(wanted, book.SheetNames, 'sheets')}`,
    );
  }
  const withData = sheets.filter(({ rows }) =>
    rows.some((row) => row?.some((cell) => cell?.v !== undefined && String(cell.v).trim() !== '')),
  );
  const sheet = withData.find(({ isHidden }) => !isHidden) ?? withData[0];
  if (!sheet) throw new UserError(`${file} is empty: none of its sheets has a value.`);
  const others = withData.filter((other) => other !== sheet).map(({ name }) => name);
  const note = `Read the sheet ${quoted(sheet.name)}, and not ${listed(others)}. Choose one with --sheet.`;
  return { sheet, notes: others.length > 0 ? [note] : [] };
}
