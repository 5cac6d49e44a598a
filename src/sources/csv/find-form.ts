import { UserError } from '../../basics/user-error.js';
import { whole } from '../../table/spellings.js';
import { decode } from '../bytes/decode.js';
import type { SourceFile } from '../bytes/source-file.js';
import { LOOK_AHEAD } from '../grid/find-header.js';
import { isBlank, isFilled, isValue } from '../grid/grid-row.js';
import { noTopRow, topRow } from '../grid/top-row.js';
import type { ReadOptions } from '../read-options.js';
import { STYLE_PATTERNS } from '../typing/number-styles.js';
import { type CsvRecord, CsvTokenizer } from './tokenizer.js';

/** How a text file is laid out. */
export interface CsvForm {
  readonly delimiter: string;
  /** The first line only names the separator, as in `sep=;`. */
  readonly hasSepLine: boolean;
  /** The header has a space after every separator. */
  readonly skipsSpace: boolean;
  readonly top: CsvRecord;
}

const CANDIDATES = [',', ';', '\t', '|'];
const SEP_LINE = /^"?sep=([^\r\n"])"?[,;\t]* *(?=[\r\n])/i;
const LINE = /[^\r\n]*(?:\r\n?|\n|$)/g;
/** Past this many characters, the lines so far must do. */
const ENOUGH_TEXT = 2 ** 20;

/** The start of a file as one separator would split it. */
interface Trial {
  readonly delimiter: string;
  readonly top?: CsvRecord;
  readonly below: readonly CsvRecord[];
  readonly fault?: UserError;
}

export async function findForm(file: SourceFile, options: ReadOptions): Promise<CsvForm> {
  const sepLine = SEP_LINE.exec(await firstPiece(file.path))?.[1];
  const given = options.delimiter ?? sepLine;
  const usual = /\.(?:tsv|tab)(?:\.\w+)?$/i.test(file.name) ? '\t' : ',';
  const delimiters = given === undefined ? [...new Set([usual, ...CANDIDATES])] : [given];
  const trials = await trialsOf(file, options, delimiters, sepLine !== undefined);
  const { delimiter, top, fault } = choose(trials);
  if (!top) throw fault ?? noTopRow(file.name, 'line', options);
  const isPadded = top.cells.slice(0, -1).some((cell) => cell?.endsWith(' ') && isFilled(cell));
  const skipsSpace =
    top.spacedCells > 0 && !isPadded && top.spacedCells >= top.cells.findLastIndex(isFilled);
  return { delimiter, top, skipsSpace, hasSepLine: sepLine !== undefined };
}

async function firstPiece(path: string): Promise<string> {
  for await (const piece of decode(path)) return piece;
  return '';
}

async function trialsOf(
  { path, name }: SourceFile,
  options: ReadOptions,
  delimiters: readonly string[],
  hasSepLine: boolean,
): Promise<Trial[]> {
  const attempts = delimiters.map((delimiter) => ({
    delimiter,
    tokenizer: new CsvTokenizer(delimiter, name, { limits: options }),
    records: [] as CsvRecord[],
    fault: undefined as UserError | undefined,
  }));
  const from = options['header-row'] ?? (hasSepLine ? 2 : 1);
  const feed = (text: string, isLast = false): void => {
    for (const attempt of attempts.filter(({ fault }) => !fault)) {
      try {
        attempt.records.push(
          ...attempt.tokenizer.push(text, isLast).filter(({ line }) => line >= from),
        );
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        attempt.fault = error;
      }
    }
  };
  let [size, lines] = [0, 0];
  const hasEnough = (): boolean =>
    attempts.every(({ fault }) => fault) ||
    ((lines >= from + LOOK_AHEAD || size > ENOUGH_TEXT) &&
      attempts.some(
        ({ records }) => records.length > 2 && records.some((record) => !isBlank(record)),
      ));
  const readStart = async (): Promise<void> => {
    for await (const piece of decode(path)) {
      // Line by line, so that a fault further down does not cost the records before it.
      for (const [line] of piece.matchAll(LINE)) {
        feed(line);
        size += line.length;
        if (/[^\s,;|]/.test(line) || lines < from) lines++;
        if (hasEnough()) return;
      }
    }
    feed('', true);
  };
  await readStart();
  return attempts.map(({ delimiter, records, fault }) => {
    const top = topRow(records, options);
    const below = records.filter((record) => record.line > (top?.line ?? 0) && !isBlank(record));
    return { delimiter, top, below, fault };
  });
}

const widthOf = ({ top }: Trial): number => top?.cells.length ?? 0;
const lineOf = ({ top }: Trial): number => top?.line ?? Infinity;
const valuesIn = ({ below }: Trial): number =>
  below.flatMap(({ cells }) => cells.filter(isValue)).length;
const IS_DECIMAL_COMMA = whole(STYLE_PATTERNS.comma);

/** The header decides: the separator that splits it, and the rows under it, into as many cells. */
function choose(trials: readonly Trial[]): Trial {
  const [usual] = trials as readonly [Trial];
  const agrees = (trial: Trial): boolean => {
    const width = (trial.top?.cells.findLastIndex(isFilled) ?? 0) + 1;
    const fits = trial.below.map(
      ({ cells }) => cells.length >= width && !cells.slice(widthOf(trial)).some(isFilled),
    );
    return fits[0] !== false && fits.filter(Boolean).length * 2 >= fits.length;
  };
  const splitting = trials.filter((trial) => widthOf(trial) > 1);
  const agreeing = splitting.filter(agrees);
  const [best] = (agreeing.length > 0 ? agreeing : splitting).toSorted(
    (a, b) => lineOf(a) - lineOf(b) || widthOf(b) - widthOf(a) || valuesIn(b) - valuesIn(a),
  );
  if (best) return best;
  // A header that one separator cannot get through is no header of one column.
  const broken = trials.find(({ top, fault }) => fault && !top);
  if (broken && !trials.some(({ top }) => top?.quotedCells === 1)) return broken;
  // A spreadsheet that writes 12,5 parts cells by semicolons, of which one column needs none.
  const split = usual.delimiter === ',' ? usual.below.filter(({ cells }) => cells.length > 1) : [];
  const hasDecimalCommas =
    split.length > 0 && split.every(({ cells }) => IS_DECIMAL_COMMA.test(cells.join(',').trim()));
  return (hasDecimalCommas && trials.find(({ delimiter }) => delimiter === ';')) || usual;
}
