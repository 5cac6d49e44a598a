import { isBad } from '../../basics/status.js';
import { type Examiner, sentencesMet } from '../../contracts/proposal.js';
import { type Profile, profileOf } from '../../contracts/suggest/profile.js';
import type { Expectation, Statement } from '../../expectations/definition.js';
import { judgeBlock } from '../../expectations/judge-block.js';
import { planTasks } from '../../expectations/plan/task.js';
import type { Result } from '../../expectations/result.js';
import { type Relation } from '../../table/relation.js';
import type { TableHandle } from '../../table/table.js';
import { changedRowRemedies } from './changed-row.js';
import { type Fault } from './faults.js';
import { type Link, linkOf } from './links.js';
import type { FaultResult } from './mutation-result.js';
import { countingRemedies, droppedRemedies, lastingRemedies, rowRemedies } from './remedies.js';

export interface Mutation {
  /** The current table of the examiner's workspace. */
  readonly table: TableHandle;
  readonly statements: readonly Statement[];
  readonly examiner: Examiner;
  readonly sampleRows?: number;
}

const leavesOf = (result: Result): Result[] => result.results?.flatMap(leavesOf) ?? [result];

/** A table, or a sample of it, on which faults are tried. */
export class Bench {
  readonly profiles: Profile[] = [];
  readonly links = new Map<string, Link | undefined>();
  /** Sentences that the sample breaks, such as a count of rows. They are judged on the whole table. */
  #apart: readonly Statement[] = [];
  /** For a sentence that looks at some columns and nothing else, their fields. */
  readonly #looksAt = new Map<Statement, string[]>();

  constructor(
    private readonly mutation: Mutation,
    readonly whole: Relation,
    readonly sample: Relation,
  ) {}

  async prepare(): Promise<this> {
    const { sample, whole } = this;
    const { statements, examiner, table } = this.mutation;
    const others = new Map([...examiner.workspace.tables].filter(([, other]) => other !== table));
    for (const column of sample.columns) {
      this.profiles.push(await profileOf(sample, column));
      this.links.set(column.name, await linkOf(sample, column, statements, others, examiner));
    }
    for (const { statement, scope, parts } of await planTasks(statements, sample, examiner)) {
      const isConfined =
        scope.used.size > 0 &&
        parts.length === 0 &&
        'args' in statement &&
        !('other' in statement.args);
      if (isConfined)
        this.#looksAt.set(
          statement,
          [...scope.used].map(({ field }) => field),
        );
    }
    const results = sample === whole ? [] : await this.#judge(sample, statements);
    this.#apart = statements.filter((_, index) => isBad(results[index]?.status ?? 'passed'));
    return this;
  }

  /** Nothing for a fault that changes nothing. */
  async try(fault: Fault): Promise<FaultResult | undefined> {
    const { kind, column, message } = fault;
    const original = column === null ? this.whole : this.sample;
    const mutant = await fault.inject(original);
    if (!mutant) return undefined;
    const touched = original.columns.filter(
      ({ name }) => column === null || name === column || name === fault.other,
    );
    const concerned = this.mutation.statements.filter((each) =>
      touched.some(({ field }) => this.#looksAt.get(each)?.includes(field) ?? true),
    );
    const apart =
      original === this.whole ? [] : concerned.filter((each) => this.#apart.includes(each));
    let caughtBy = await this.#catchers(
      mutant,
      concerned.filter((each) => !apart.includes(each)),
    );
    const wholeMutant =
      caughtBy.length === 0 && apart.length > 0 ? await fault.inject(this.whole) : undefined;
    if (wholeMutant) caughtBy = await this.#catchers(wholeMutant, apart);
    const caught = caughtBy.length > 0;
    const suggestion = caught ? null : await this.#remedy(fault, original, mutant);
    return { kind, column, message, caught, caughtBy, suggestion };
  }

  /** The relation takes the table's names, for a query that reads it. */
  #examinerFor(relation: Relation): Examiner {
    const { examiner, table } = this.mutation;
    const workspace = examiner.workspace.copy();
    const standIn = workspace.session.fresh(relation);
    for (const [name, each] of workspace.tables) if (each === table) workspace.put(name, standIn);
    return { ...examiner, workspace };
  }

  async #judge(relation: Relation, statements: readonly Statement[]): Promise<Result[]> {
    if (statements.length === 0) return [];
    const examiner = this.#examinerFor(relation);
    const { outcomes } = await judgeBlock(examiner.workspace.current, statements, examiner);
    return outcomes.map(({ result }) => result);
  }

  async #catchers(mutant: Relation, statements: readonly Statement[]): Promise<string[]> {
    const bad = (results: Result[]): Result[] => results.filter(({ status }) => isBad(status));
    return bad(bad(await this.#judge(mutant, statements)).flatMap(leavesOf)).map(
      ({ sentence }) => sentence,
    );
  }

  async #remedy(fault: Fault, original: Relation, mutant: Relation): Promise<string | null> {
    const { examiner } = this.mutation;
    for await (const proposals of this.#proposals(fault, original, mutant)) {
      const results = await this.#judge(
        mutant,
        proposals.map((each) => examiner.restate(each)),
      );
      const catching = proposals.filter((_, index) => results[index]?.status === 'failed');
      const whole = this.#examinerFor(this.whole);
      const met =
        catching.length > 0 ? await sentencesMet(whole.workspace.current, catching, whole) : [];
      const found = met.find((sentence) => sentence !== undefined);
      if (found !== undefined) return found;
    }
    return null;
  }

  async *#proposals(
    { kind, column, other }: Fault,
    original: Relation,
    mutant: Relation,
  ): AsyncGenerator<Expectation[]> {
    const { session, now } = this.mutation.examiner.workspace;
    const count = (relation: Relation): Promise<number> => session.fresh(relation).rowCount();
    if (column === null)
      yield rowRemedies(await count(original), await count(mutant), this.profiles);
    else if (kind === 'dropped')
      yield droppedRemedies(
        original.columns.map(({ name }) => name),
        column,
      );
    else {
      const pairs: [Profile, Profile][] = [];
      for (const [index, before] of this.profiles.entries()) {
        const after = [column, other].includes(before.column.name)
          ? mutant.columns[index]
          : undefined;
        if (after) pairs.push([before, await profileOf(mutant, after)]);
      }
      yield pairs.flatMap(([before, after]) =>
        lastingRemedies(before, after, now, this.links.get(before.column.name)),
      );
      if (original === this.whole)
        yield pairs.flatMap(([before, after]) => countingRemedies(before, after));
      for (const [before] of pairs)
        yield await changedRowRemedies(original, mutant, before, this.profiles);
    }
  }
}
