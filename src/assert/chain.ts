import { isBad } from '../basics/status.js';
import { UserError } from '../basics/user-error.js';
import type { Definition, Expectation, Method, Statement } from '../expectations/definition.js';
import type { CheckResult } from '../expectations/result.js';
import { checkResultOf, judge } from '../language/check.js';
import { type Endings, requireEndingsFit, writeEndings } from '../language/endings.js';
import { catalogueOf } from '../language/load-catalogue.js';
import { troubleText } from '../report/result-text.js';
import { checkedArguments } from '../sentences/phrase.js';
import { sentenceOf } from '../sentences/template.js';
import { newWorkspace } from './ambient.js';
import { toTable } from './table-input.js';
import { markAwaited, markPending, originOf } from './unawaited.js';

/** One error for every failure of a chain. */
export class TableAssertionError extends Error {
  override name = 'TableAssertionError';

  constructor(readonly result: CheckResult) {
    super(`\n${troubleText(result.results)}`);
  }
}

interface Link {
  /** A sentence to read once the project's plug-ins are loaded, or what a method made. */
  readonly source: string | Pick<Expectation, 'definition' | 'args'>;
  endings: Endings;
}

/** The checks that an assert object has gathered, until they are judged together. */
export class Chain {
  readonly #links: Link[] = [];
  readonly #others = new Map<string, unknown>();
  readonly #origin = originOf();

  constructor(private readonly input: unknown) {}

  call(
    definition: Definition,
    method: Method<object>,
    column: string,
    parameters: unknown[],
  ): void {
    // An argument that is refused throws here, which says enough about this chain.
    markAwaited(this);
    const args = checkedArguments(
      definition.args,
      method({ column, name: (table) => this.#name(table) }, ...(parameters as never[])),
    );
    this.#add({ definition, args });
  }

  say(sentence: string): void {
    this.#add(sentence);
  }

  /** Adds an ending to the last check. */
  end(endings: Endings): void {
    const last = this.#links.at(-1);
    if (!last) throw new UserError('An ending belongs to the check before it. Call a check first.');
    const where = endings.where && [...(last.endings.where ?? []), ...endings.where];
    last.endings = { ...last.endings, ...endings, ...(where ? { where } : {}) };
    if (typeof last.source !== 'string') requireEndingsFit(last.source.definition, last.endings);
  }

  async judge(): Promise<CheckResult> {
    markAwaited(this);
    if (this.#links.length === 0)
      throw new UserError('This assert chain has no checks. Add one, such as .hasRowCount(3).');
    const workspace = await newWorkspace();
    const table = await toTable(workspace, this.input);
    for (const [name, other] of this.#others)
      workspace.tables.set(name, await toTable(workspace, other));
    workspace.put('it', table);
    const catalogue = await catalogueOf(workspace.session.project);
    const statements = this.#links.map(({ source, endings }): Statement => {
      if (typeof source === 'string')
        return catalogue.readStatement({ text: source + writeEndings(endings) });
      const { definition, args } = source;
      return {
        ...source,
        ...endings,
        sentence: sentenceOf(definition.sentence, definition.args, args) + writeEndings(endings),
      };
    });
    return checkResultOf(workspace, await judge(workspace, statements));
  }

  async assert(): Promise<CheckResult> {
    const result = await this.judge();
    if (isBad(result.status)) throw this.#origin(new TableAssertionError(result));
    if (result.status === 'warned') console.warn(troubleText(result.results));
    return result;
  }

  #add(source: Link['source']): void {
    this.#links.push({ source, endings: {} });
    markPending(this, this.#origin);
  }

  #name(table: unknown): string {
    const name = typeof table === 'string' ? table : `table ${this.#others.size + 2}`;
    this.#others.set(name, table);
    return name;
  }
}
