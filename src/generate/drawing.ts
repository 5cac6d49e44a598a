import type { Random } from 'fast-check';
import type { Expectation } from '../expectations/definition.js';
import { anyValue, type Choices, narrowTo, oneIn, pick } from './choices.js';
import type { Cells, Datum, Field } from './datum.js';
import { drawNear, drawValue } from './draw-value.js';
import type { Recipe } from './recipe.js';
import type { Occasion, StatedRule, Watch } from './rule.js';

const CELL_TRIES = 16;
const ROW_TRIES = 400;
/** Later tries at a cell go past the everyday values, which a key may have used up. */
const NEAR_TRIES = 4;
/** A data table in a feature cannot hold these, so a table with one could not be pasted. */
const UNPRINTABLE = /[^\P{Cc}\n\t]|[\p{Cs}\p{Zl}\p{Zp}]/u;

interface Watched {
  readonly rule: StatedRule;
  readonly watch: Watch;
}

/** The drawing of one field in a row. */
export interface Stage {
  readonly field: Field;
  /** What the rules that look at nothing else leave open. */
  readonly choices: Choices;
  readonly steering: readonly Watched[];
  /** The rules whose fields are all drawn with this one. */
  readonly testing: readonly Watched[];
}

/** A rule about one cell, which says the same in every row. */
export const isFixed = ({ isLocal, reads }: StatedRule): boolean =>
  isLocal === true && reads.length === 1;

/** Each field comes after those that steer it, as far as they form no loop. */
function inDrawingOrder(fields: readonly Field[], rules: readonly StatedRule[]): Field[] {
  const [entered, order] = [new Set<Field>(), new Set<Field>()];
  const visit = (field: Field): void => {
    if (entered.has(field)) return;
    entered.add(field);
    for (const { subject, reads } of rules) if (subject === field) reads.forEach(visit);
    order.add(field);
  };
  // In a loop the first field to be visited is drawn last, which suits one that is computed.
  for (const { subject } of rules.filter((rule) => rule.derive)) if (subject) visit(subject);
  fields.forEach(visit);
  return [...order];
}

/** A field that must lie above another takes on that one's lower bound, and the reverse. */
function passOnBounds(stages: readonly Stage[], rules: readonly StatedRule[]): void {
  const choicesOf = (field: Field): Choices | undefined =>
    stages.find((stage) => stage.field === field)?.choices;
  const pairs = rules.flatMap(({ ranks = [] }) => ranks).map((pair) => pair.map(choicesOf));
  for (let round = pairs.length; round > 0; round--) {
    for (const [lower, upper] of pairs) {
      if (lower?.missing === 'never' && upper) narrowTo(upper, { low: lower.low });
      if (upper?.missing === 'never' && lower) narrowTo(lower, { high: upper.high });
    }
  }
}

/** One table, as its rows are drawn or replayed. */
export class Drawing {
  readonly stages: readonly Stage[];
  readonly #watched: readonly Watched[];
  /** How often each rule refused a value in the row under way. */
  readonly #refusals = new Map<StatedRule, number>();
  #last?: Cells;

  constructor(
    { fields, rules }: Pick<Recipe, 'fields' | 'rules'>,
    private readonly occasion: Occasion,
    /** One in so many cells is missing, where it may be. */
    private readonly missingOdds = Infinity,
  ) {
    const order = inDrawingOrder(fields, rules);
    this.#watched = rules.map((rule) => ({ rule, watch: rule.watch(occasion) }));
    const lasts = new Map(
      rules.map((rule) => [rule, order.findLast((field) => rule.reads.includes(field))]),
    );
    this.stages = order.map((field) => {
      const testing = this.#watched.filter(({ rule }) => lasts.get(rule) === field);
      const own = testing.filter(({ rule }) => rule.subject === field);
      const choices = anyValue();
      for (const { rule, watch } of own) if (isFixed(rule)) watch.narrow?.(choices, []);
      const steering = own
        .filter(({ rule }) => !isFixed(rule))
        .sort((a, b) => Number(a.rule.steersLast ?? false) - Number(b.rule.steersLast ?? false));
      return { field, choices, steering, testing };
    });
    passOnBounds(this.stages, rules);
  }

  /** The sentences that the table so far does not meet. */
  get unmet(): Expectation[] {
    return this.#watched
      .filter(({ watch }) => watch.holds?.() === false)
      .map(({ rule }) => rule.statement);
  }

  /** The sentences that kept the last row from being drawn. */
  get obstacles(): Expectation[] {
    const most = Math.max(...this.#refusals.values());
    const chief = [...this.#refusals]
      .filter(([, count]) => count * 4 >= most)
      .map(([rule]) => rule);
    const fields = chief.flatMap(({ reads }) => (reads.length > 4 ? [] : reads));
    const limiting = this.#watched
      .map(({ rule }) => rule)
      .filter(({ subject }) => subject && fields.includes(subject));
    return [...chief, ...limiting].map(({ statement }) => statement);
  }

  /** Adds a row from elsewhere, unless a rule refuses it. */
  take(row: Cells): boolean {
    if (this.#watched.some(({ watch }) => watch.strain(row) === Infinity)) return false;
    this.#add(row);
    return true;
  }

  /** Nothing where no row could be found. */
  draw(random: Random, tries = ROW_TRIES): Cells | undefined {
    if (this.#refusals.size > 0) this.#refusals.clear();
    const row = new Array<Datum>(this.stages.length).fill(null);
    for (let attempt = 0; attempt < tries; attempt++) {
      if (!this.stages.every((stage) => this.#fill(stage, row, random))) continue;
      this.#add(row);
      return row;
    }
    return undefined;
  }

  #add(row: Cells): void {
    for (const { watch } of this.#watched) watch.add?.(row);
    this.#last = row;
  }

  #fill(stage: Stage, row: Datum[], random: Random): boolean {
    const { field, steering, testing } = stage;
    const choices = steering.length > 0 ? { ...stage.choices } : stage.choices;
    for (const { watch } of steering) watch.narrow?.(choices, row);
    let [best, least]: [Datum, number] = [null, Infinity];
    for (let attempt = 0; attempt < CELL_TRIES && least > 0; attempt++) {
      const datum = this.#candidate(field, choices, random, attempt);
      if (typeof datum === 'string' && UNPRINTABLE.test(datum)) continue;
      row[field.index] = datum;
      let strain = 0;
      for (const { rule, watch } of testing) {
        strain += watch.strain(row);
        if (strain < Infinity) continue;
        this.#refusals.set(rule, (this.#refusals.get(rule) ?? 0) + 1);
        break;
      }
      if (strain < least) [best, least] = [datum, strain];
    }
    row[field.index] = best;
    return least < Infinity;
  }

  #candidate(field: Field, choices: Choices, random: Random, attempt: number): Datum {
    const { isFixture } = this.occasion;
    if (choices.missing === 'always') return null;
    if (attempt === 0 && choices.next !== undefined) return choices.next;
    const aim = attempt % 2 === 1 ? pick(random, choices.aims) : undefined;
    if (aim === 'missing') return null;
    if (aim && 'among' in aim) return pick(random, aim.among) ?? null;
    if (aim && !choices.listed) return drawNear(random, field, choices, aim);
    const mayLack =
      choices.missing === 'may' && this.missingOdds < Infinity && (!isFixture || this.#last);
    if (mayLack && oneIn(random, this.missingOdds)) return null;
    if (this.#last && !isFixture && oneIn(random, 6)) return this.#last[field.index] ?? null;
    const datum = drawValue(random, field, choices, isFixture, attempt >= NEAR_TRIES);
    if (
      typeof datum !== 'bigint' ||
      attempt < NEAR_TRIES ||
      choices.listed ||
      choices.high !== undefined
    )
      return datum;
    return datum + BigInt(random.nextInt(0, 2 ** Math.min(4 * attempt - 4, 20))) * field.step;
  }
}
