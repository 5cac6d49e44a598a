import { shownPath } from '../basics/file-errors.js';
import { messageOf, UserError } from '../basics/user-error.js';
import { quoted } from '../basics/wording.js';
import { importExport, loadedFiles, placeOf } from '../project/user-module.js';
import { isFrame, rowsOfFrame } from '../sources/frame.js';
import { describeValue } from '../table/columns-from-rows.js';
import { controlGlobals } from './controlled-globals.js';
import type { ChunkCall, FunctionReply, Opening, RowFault } from './function-protocol.js';
import { ResultWriter } from './result-writer.js';
import { RowReader } from './row-reader.js';

type Transform = (...args: unknown[]) => unknown;

/** What the user's function threw, as against a fault in calling it. */
class Thrown extends Error {}

/** One function at work on one set of tables, inside the child process. */
export class FunctionCalls {
  readonly #first?: RowReader;
  readonly #others: (() => unknown[])[];
  readonly #writer: ResultWriter;

  private constructor(
    private readonly transform: Transform,
    private readonly subject: string,
    private readonly opening: Opening,
  ) {
    const {
      tables: [first, ...others],
      folder,
      known,
    } = opening;
    this.#first = first && new RowReader(first);
    this.#others = others.map((table) => {
      const reader = new RowReader(table);
      const lines = reader.take(0, table.rowCount);
      reader.close();
      return () => reader.rowsOf(lines);
    });
    const asText = opening.tables
      .flatMap(({ columns }) => columns)
      .filter(({ type, isLong }) => isLong || type === 'time');
    this.#writer = new ResultWriter(folder, known, (name) =>
      asText.some((column) => column.name === name),
    );
  }

  static async open(opening: Opening): Promise<FunctionCalls> {
    const { file, name, seed, now } = opening;
    controlGlobals(seed, now);
    const transform = await importExport(file, name);
    const subject = `${quoted(name)} in ${shownPath(file)}`;
    if (typeof transform !== 'function') {
      throw new UserError(
        `${subject} is ${describeValue(transform)}. It must be a function from rows to rows.`,
      );
    }
    // Loading may have drawn random numbers, and a module loads only once.
    controlGlobals(seed, now);
    return new FunctionCalls(transform as Transform, subject, opening);
  }

  async run({ start, rows, isolateFaults }: ChunkCall): Promise<FunctionReply> {
    const before = process.memoryUsage.rss();
    const lines = this.#first?.take(start, rows) ?? [];
    const inputBytes = lines.reduce((sum, line) => sum + line.length + 1, 0);
    const faults: RowFault[] = [];
    let result: unknown[];
    try {
      result =
        isolateFaults && rows > 0
          ? await this.#isolating(lines, start, faults)
          : await this.#call(lines);
    } catch (error) {
      if (!(error instanceof Thrown)) throw error;
      return { kind: 'threw', said: messageOf(error.cause), place: placeOf(error.cause) };
    }
    try {
      const output = this.#writer.write(result);
      const memory = {
        before,
        after: process.memoryUsage.rss(),
        // Linux counts the parent's peak into a child's, and there the meter reads the true one.
        peak: process.platform === 'linux' ? 0 : process.resourceUsage().maxRSS * 1024,
      };
      return {
        kind: 'done',
        ...output,
        rowsOut: result.length,
        inputBytes,
        faults,
        memory,
        loaded: loadedFiles(),
      };
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      throw new UserError(`${this.subject} returned no table. ${error.message}`);
    }
  }

  close(): void {
    this.#first?.close();
  }

  async #call(lines: readonly string[]): Promise<unknown[]> {
    const tables = [this.#first?.rowsOf(lines) ?? [], ...this.#others.map((rows) => rows())];
    const {
      transform,
      opening: { options },
    } = this;
    let result: unknown;
    try {
      result = await transform(...tables, ...(options === undefined ? [] : [options]));
    } catch (cause) {
      throw new Thrown('', { cause });
    }
    if (isFrame(result)) return rowsOfFrame(result);
    if (Array.isArray(result)) return result as unknown[];
    throw new UserError(
      `${this.subject} returned ${describeValue(result)}. It must return an array of rows.`,
    );
  }

  /** Halves a part that throws, down to the single rows at fault. */
  async #isolating(
    lines: readonly string[],
    start: number,
    faults: RowFault[],
    retries = 0,
  ): Promise<unknown[]> {
    try {
      return await this.#call(lines);
    } catch (error) {
      if (!(error instanceof Thrown)) throw error;
      if (lines.length > 1) {
        const half = Math.ceil(lines.length / 2);
        const first = await this.#isolating(lines.slice(0, half), start, faults);
        return first.concat(await this.#isolating(lines.slice(half), start + half, faults));
      }
      if (retries < this.opening.rowRetries)
        return this.#isolating(lines, start, faults, retries + 1);
      const { name = 'Error', stack = '' } = error.cause instanceof Error ? error.cause : {};
      faults.push({ row: start + 1, type: name, message: messageOf(error.cause), stack, retries });
      return [];
    }
  }
}
