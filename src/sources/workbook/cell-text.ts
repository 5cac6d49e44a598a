import { type CellObject, SSF } from '@e965/xlsx';
import { spellFloat } from '../../table/decimal.js';
import type { Cell } from '../../table/engine.js';

const ERRORS: Readonly<Record<number, string>> = {
  0x00: '#NULL!',
  0x07: '#DIV/0!',
  0x0f: '#VALUE!',
  0x17: '#REF!',
  0x1d: '#NAME?',
  0x24: '#NUM!',
  0x2a: '#N/A',
  0x2b: '#GETTING_DATA',
};

const DAY = 86_400_000;
const LAST_SERIAL = 2_958_465;

type Shown = 'number' | 'date' | 'timestamp' | 'clock';
const formats = new Map<string, Shown>();

/** What a number format makes of a number. */
function shownBy(format: string): Shown {
  let shown = formats.get(format);
  if (!shown) {
    const codes = format.replace(/"[^"]*"|\\.|\[[^\]hms][^\]]*\]|AM\/PM/gi, '');
    const hasClock = /[hs]/i.test(codes);
    if (!(SSF as { is_date(format: string): boolean }).is_date(format)) shown = 'number';
    else if (hasClock) shown = /[dy]/i.test(codes) ? 'timestamp' : 'clock';
    else shown = 'date';
    formats.set(format, shown);
  }
  return shown;
}

export function isNumber(cell: CellObject | undefined): boolean {
  return cell?.t === 'n' && shownBy(String(cell.z ?? '')) === 'number';
}

/** A cell's value in plain spelling. A number keeps every digit, however few the sheet shows. */
export function cellText(cell: CellObject | undefined, countsFrom1904: boolean): Cell {
  if (cell === undefined || cell.t === 'z') return null;
  const { t: type, v: value } = cell;
  if (type === 'e') return ERRORS[Number(value)] ?? cell.w ?? '#ERROR!';
  if (value === undefined || value === '') return null;
  if (value instanceof Date) return value.toISOString().replace(/(?:T00:00:00)?\.000Z$|Z$/, '');
  if (typeof value !== 'number') return String(value);
  const shown = shownBy(String(cell.z ?? ''));
  const moment = shown === 'number' ? undefined : momentOf(value, shown, countsFrom1904);
  return (
    moment ?? (Math.abs(Math.log10(Math.abs(value) || 1)) < 20 ? spellFloat(value) : String(value))
  );
}

/** Nothing for a serial number that is no day of the calendar. */
function momentOf(serial: number, shown: Shown, countsFrom1904: boolean): string | undefined {
  if (serial < 0 || serial > LAST_SERIAL) return undefined;
  const ms = Math.round(serial * DAY);
  const clock = new Date(ms)
    .toISOString()
    .slice(11, -1)
    .replace(/\.000$/, '');
  const days = Math.floor(ms / DAY);
  // A duration, such as 36:30:00. A time format over a full date hides only the date.
  if (shown === 'clock' && days < 367)
    return days === 0 ? clock : `${days * 24 + Number(clock.slice(0, 2))}${clock.slice(2)}`;
  // The 1900 system counts a 29 February 1900 that never was.
  if (!countsFrom1904 && (days === 0 || days === 60)) return undefined;
  const epoch = countsFrom1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, days < 60 ? 31 : 30);
  const date = new Date(epoch + ms).toISOString().slice(0, 10);
  return shown === 'date' && ms % DAY === 0 ? date : `${date} ${clock}`;
}
