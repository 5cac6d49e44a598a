import { worst } from '../basics/status.js';
import { columnCount, hasColumns } from '../expectations/catalogue/shape.js';
import type { Result } from '../expectations/result.js';
import type { Catalogue } from '../language/catalogue.js';

/**
 * Judges sentences over many generated tables. A table may give a sentence nothing to check, and
 * that counts against the sentence only if every table did.
 */
export class AcrossTries {
  readonly #idle = new WeakSet<Result>();
  readonly #telling = new Map<string, Result>();

  constructor(private readonly catalogue: Catalogue) {}

  /** The result as it counts within one try. `isShapeless`: the table was an empty array. */
  excused(result: Result, isShapeless: boolean): Result {
    if (result.results) {
      const results = result.results.map((part) => this.excused(part, isShapeless));
      return withParts(result, results);
    }
    const isUncounted = result.failing === 0 && result.passing === 0;
    if (!isUncounted && !isShapeless) return result;
    const read = this.catalogue.readStatement({ text: result.sentence });
    const definition = 'definition' in read ? read.definition : undefined;
    const isIdle = isUncounted
      ? definition?.endings === 'rows'
      : ([hasColumns, columnCount] as unknown[]).includes(definition);
    if (!isIdle) return result;
    this.#idle.add(result);
    return { ...result, status: 'passed' };
  }

  /** Takes a step's result, as it was before it was excused, from a try that went well. */
  take(id: string, result: Result): void {
    this.#telling.set(id, this.#moreTelling(this.#telling.get(id) ?? result, result));
  }

  /** What came of a step over all the tries. */
  verdictOn(id: string): Result | undefined {
    return this.#telling.get(id);
  }

  #moreTelling(known: Result, next: Result): Result {
    const parts = known.results?.map((part, index) =>
      this.#moreTelling(part, next.results?.[index] ?? part),
    );
    if (parts) {
      const sample = next.status === worst(parts.map(({ status }) => status)) ? next : known;
      return withParts(sample, parts);
    }
    const rank = (result: Result): number => {
      if (this.#idle.has(result)) return result.skipped ? 1 : 0;
      return result.status === 'passed' ? 2 : 3;
    };
    return rank(next) > rank(known) ? next : known;
  }
}

/** A contract's result, with other results for its sentences. It never gets worse by that. */
function withParts(result: Result, results: readonly Result[]): Result {
  const found = worst(results.map(({ status }) => status));
  const status = worst([found, result.status]) === result.status ? found : result.status;
  return { ...result, results, status, message: status === result.status ? result.message : '' };
}
