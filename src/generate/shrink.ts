import { byName } from '../table/find-column.js';
import { type Cells, type Datum, type Field, ONE } from './datum.js';
import { areSound, type Draft, occasionOf } from './drafts.js';
import { plainest, stepDown } from './draw-value.js';
import { Drawing, type Stage } from './drawing.js';

/** Where the last shrink was found, so that the search goes on from there. */
export interface Progress {
  readonly move: number;
  /** The nearest value that was tried without success, which makes a number's search a halving one. */
  readonly floor?: bigint;
}

interface Smaller {
  readonly drafts: readonly Draft[];
  readonly floor?: bigint;
}

type Move = (floor?: bigint) => Iterable<Smaller>;

/** A table that must be larger than this is no use to read, so its cells stay as they are. */
const MOST_ROWS_TO_TIDY = 60;

function* withFewerRows(drafts: readonly Draft[], draft: Draft): Iterable<Smaller> {
  const { rows, recipe } = draft;
  const tied = drafts.filter(
    (other) =>
      other === draft ||
      (other.recipe.size.like !== undefined && byName(drafts, other.recipe.size.like) === draft),
  );
  for (let size = rows.length - recipe.size.least; size > 0; size = Math.floor(size / 2)) {
    for (let end = rows.length; end >= size; end -= size) {
      const without = (each: Draft): Draft =>
        tied.includes(each) ? { ...each, rows: each.rows.toSpliced(end - size, size) } : each;
      yield { drafts: drafts.map(without) };
    }
  }
}

function* nearer(value: bigint, from: bigint, step: bigint): Iterable<[Datum, bigint]> {
  let floor = from;
  for (let steps = (value - from) / step / 2n; steps !== 0n; steps /= 2n) {
    yield [value - steps * step, floor];
    floor = value - steps * step;
  }
}

/** Values that are plainer than this one, the plainest first. Any value is plainer than none. */
function* plainer(
  { field, choices }: Stage,
  datum: Datum,
  floor?: bigint,
): Iterable<[Datum, bigint?]> {
  const ranked =
    choices.listed ??
    (field.type === 'boolean' ? ['false', 'true'] : field.type === 'text' ? choices.plain : []);
  const rank = ranked.indexOf(datum);
  for (const each of ranked.slice(0, Math.min(rank < 0 ? Infinity : rank, 8))) yield [each];
  if (rank >= 0 || choices.listed) return;
  if (typeof datum === 'string') {
    const letters = Array.from(datum);
    for (let size = Math.floor(letters.length / 2); size > 0; size = Math.floor(size / 2))
      for (const start of new Set([letters.length - size, 0, size]))
        yield [letters.toSpliced(start, size).join('')];
    for (const [kind, plain] of [
      [/[a-z]/g, 'a'],
      [/[A-Z]/g, 'A'],
      [/\d/g, '0'],
    ] as const)
      yield [datum.replace(kind, plain)];
  } else if (field.step > 0n) {
    const origin = plainest(field, choices);
    if (floor === undefined) yield [origin];
    if (datum === null) return;
    const whole = field.type === 'decimal' ? (datum / ONE) * ONE : datum;
    if (whole !== datum && whole >= origin === datum >= origin) yield [whole];
    const step = field.type === 'decimal' && whole === datum ? ONE : field.step;
    yield* nearer(datum, stepDown(floor ?? origin, step), step);
  }
}

/** Fields that are computed from others follow them. */
function rederived(stages: readonly Stage[], row: Cells): Cells {
  const cells = [...row];
  for (const { field, steering } of stages)
    for (const { rule } of steering)
      cells[field.index] = rule.derive?.(cells) ?? cells[field.index] ?? null;
  return cells;
}

function cellMoves(drafts: readonly Draft[], draft: Draft): Move[] {
  const { recipe, rows } = draft;
  if (rows.length > MOST_ROWS_TO_TIDY) return [];
  const { stages } = new Drawing(recipe, occasionOf(recipe, rows.length, drafts));
  const referring = (other: Draft, field: Field): Field[] =>
    other.recipe.references
      .filter(
        ({ table, column }) =>
          byName(drafts, table) === draft && byName(recipe.fields, column) === field,
      )
      .map((reference) => reference.field);
  /** Changes one cell, or with no row every copy of its value, in the tables that refer to it too. */
  const move = (stage: Stage, datum: Datum, only?: Cells): Move =>
    function* (known) {
      const { index } = stage.field;
      for (const [value, floor] of plainer(stage, datum, known)) {
        const changed = rows.map((row) =>
          row[index] === datum && (only ?? row) === row
            ? rederived(stages, row.with(index, value))
            : row,
        );
        if (changed.every((row, at) => row[index] === rows[at]?.[index])) continue;
        const follow = (other: Draft): Draft => {
          const fields = only || datum === null ? [] : referring(other, stage.field);
          const respell = (cell: Datum, at: number): Datum =>
            cell === datum && fields.some((field) => field.index === at) ? value : cell;
          return fields.length === 0
            ? other
            : { ...other, rows: other.rows.map((row) => row.map(respell)) };
        };
        yield {
          floor,
          drafts: drafts.map((each) =>
            each === draft ? { ...draft, rows: changed } : follow(each),
          ),
        };
      }
    };
  return stages.flatMap((stage) => {
    const data = rows.map((row) => row[stage.field.index] ?? null);
    return data.flatMap((datum, at) => [
      data.indexOf(datum) === at ? move(stage, datum) : () => [],
      data.indexOf(datum) === data.lastIndexOf(datum) ? () => [] : move(stage, datum, rows[at]),
    ]);
  });
}

/** Smaller tables that still meet their rules: with fewer rows first, then with plainer cells. */
export function* shrinks(
  drafts: readonly Draft[],
  { move: start, floor }: Progress = { move: 0 },
): Generator<{ drafts: readonly Draft[]; progress: Progress }> {
  const moves: Move[] = [
    ...drafts.toReversed().map((draft) => () => withFewerRows(drafts, draft)),
    ...drafts.map(
      (draft) => () =>
        draft.isReversed
          ? [
              {
                drafts: drafts.map((each) =>
                  each === draft ? { ...draft, isReversed: false } : each,
                ),
              },
            ]
          : [],
    ),
    ...drafts.flatMap((draft) => cellMoves(drafts, draft)),
  ];
  for (let turn = 0; turn < moves.length + Number(floor !== undefined); turn++) {
    const move = (start + turn) % moves.length;
    for (const smaller of moves[move]?.(turn === 0 ? floor : undefined) ?? [])
      if (areSound(smaller.drafts))
        yield { drafts: smaller.drafts, progress: { move, floor: smaller.floor } };
  }
}
