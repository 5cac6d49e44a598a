import { isBad } from '../../basics/status.js';
import { UserError } from '../../basics/user-error.js';
import { counted, thousands } from '../../basics/wording.js';
import { type Examiner, sentencesMet } from '../../contracts/proposal.js';
import { storedCopy } from '../../contracts/stored-copy.js';
import { type Profile, profileOf } from '../../contracts/suggest/profile.js';
import type { Expectation, Statement } from '../../expectations/definition.js';
import { judgeBlock } from '../../expectations/judge-block.js';
import { planTasks } from '../../expectations/plan/task.js';
import type { Result } from '../../expectations/result.js';
import { troubleText } from '../../report/result-text.js';
import { type Relation, ROW } from '../../table/relation.js';
import type { TableHandle } from '../../table/table.js';
import { requireNoGolden } from '../no-golden.js';
import { changedRowRemedies } from './changed-row.js';
import { columnFaults, type Fault, FAULT_KINDS, rowFaults } from './faults.js';
import { type Link, linkOf } from './links.js';
import { chosenBy } from './mutant.js';
import type { FaultResult, MutationResult } from './mutation-result.js';
import { countingRemedies, droppedRemedies, lastingRemedies, rowRemedies } from './remedies.js';

const SAMPLE_ROWS = 50_000;

export interface Mutation {
  readonly table: TableHandle;
  /** The name that sentences know the table by. */
  readonly name: string;
  readonly statements: readonly Statement[];
  readonly examiner: Examiner;
  readonly sampleRows?: number;
}

const leavesOf = (result: Result): Result[] => result.results?.flatMap(leavesOf) ?? [result];

/** A table, or a sample of it, on which faults are tried. */
class Bench {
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
    const { statements, examiner, name } = this.mutation;
    const others = new Map([...examiner.workspace.tables].filter(([other]) => other !== name));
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

  /** The table stands under its name too, for a query that reads it. */
  #examinerFor(relation: Relation): Examiner {
    const { examiner, name } = this.mutation;
    const workspace = examiner.workspace.copy();
    workspace.put(name, workspace.session.fresh(relation));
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

/** Injects faults one at a time, and says which of them a contract catches. */
export async function mutate(mutation: Mutation): Promise<MutationResult> {
  const { table, statements, examiner, sampleRows = SAMPLE_ROWS } = mutation;
  const { seed } = examiner.workspace;
  await requireNoGolden(statements, examiner);
  const { outcomes, rowCount, notes } = await judgeBlock(table, statements, examiner);
  const broken = outcomes.map(({ result }) => result).filter(({ status }) => isBad(status));
  if (broken.length > 0)
    throw new UserError(
      `A contract is scored on a table that meets it, and this one does not. Mend one of them first:\n${troubleText(broken)}`,
    );
  if (rowCount === 0)
    throw new UserError('The table has no rows to put faults in. Give one with typical rows.');
  const whole = await storedCopy(await table.settled());
  const isLarge = rowCount > 2 * sampleRows;
  const sample = isLarge
    ? await storedCopy(whole, chosenBy(seed + 1, sampleRows / rowCount, ROW))
    : whole;
  const bench = await new Bench(mutation, whole, sample).prepare();
  const planned = [
    ...rowFaults(rowCount, seed),
    ...bench.profiles.flatMap((profile) =>
      columnFaults(sample, profile, seed, bench.links.get(profile.column.name)).sort(
        (a, b) => FAULT_KINDS.indexOf(a.kind) - FAULT_KINDS.indexOf(b.kind),
      ),
    ),
  ];
  const faults: FaultResult[] = [];
  for (const fault of planned) faults.push(...[(await bench.try(fault)) ?? []].flat());
  const sampled = `Faults in columns were tried on a sample of ${thousands(bench.profiles[0]?.rows ?? 0)} of the ${counted(rowCount, 'row')}.`;
  return {
    formatVersion: 1,
    score: faults.filter(({ caught }) => caught).length / faults.length,
    seed,
    rowCount,
    faults,
    notes: [...notes, ...(isLarge ? [sampled] : [])],
  };
}
