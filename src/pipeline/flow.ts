import type { Result } from '../expectations/result.js';
import type { Relation } from '../table/relation.js';
import { selectAll } from '../table/selection.js';
import { Arena, type Chunk, type Memory, stockOnChunk } from './chunk-stage.js';
import { hasGate, passGate } from './gate.js';
import { mergeResults } from './merge-results.js';
import type { Node, Stage } from './pipeline.js';
import { type Run, within } from './run.js';
import { type SavedTable, TableWriter } from './saved-table.js';
import type { SetAside } from './set-aside.js';
import { callFunction, retrying, screen } from './stage-work.js';
import type { Done } from './whole-stage.js';

export interface FlowOptions {
  /** The first stage's input has been screened as a whole. */
  readonly isScreened?: boolean;
  /** Gates are passed chunk by chunk too, and the last stage's rows are handed on at once. */
  readonly isLive?: boolean;
}

/** A stage's result. On a live source it has passed its gate, and this says what came of that. */
export interface Flowed extends Done {
  readonly gated?: {
    readonly results: readonly Result[];
    readonly broken: SavedTable;
    readonly held: SavedTable;
  };
}

interface State extends Memory {
  readonly seen: number;
}

/** A source or stage in a flow, and all that it has put out so far. */
class Station {
  state: State = { seen: 0, taken: 0 };
  seconds = 0;
  retries = 0;
  /** Rows that have come to its gate. */
  gated = 0;
  results: readonly Result[] = [];
  readonly counts = { output: 0, rejected: 0, broken: 0, held: 0 };
  readonly writers: Record<'output' | SetAside['kind'], TableWriter>;

  constructor(
    run: Run,
    readonly node: Node | Stage,
    folder: string,
  ) {
    const writer = (): TableWriter => new TableWriter(run.engine, folder, run.options.spill);
    this.writers = { output: writer(), rejected: writer(), broken: writer(), held: writer() };
  }
}

/** A chunk that has been through every stage. Nothing of it is saved until it is committed. */
export interface Journey {
  readonly stageSeconds: Record<string, number>;
  commit(): Promise<void>;
  /** Puts every stage back as it was before. Only while no other chunk is under way. */
  rewind(): Promise<void>;
}

/** Lets callers through one at a time, in the order in which they took their tickets. */
class Turnstile {
  #last: Promise<unknown> = Promise.resolve();

  ticket(): { turn: Promise<unknown>; leave: () => void } {
    const turn = this.#last;
    let leave = (): void => undefined;
    this.#last = new Promise<void>((done) => (leave = done));
    return { turn, leave };
  }
}

/** Stages that chunks pass one after another. Several chunks may be under way; each stage sees them in order. */
export class Flow {
  readonly stations: readonly Station[];
  readonly #turnstiles = new Map<unknown, Turnstile>();

  constructor(
    private readonly run: Run,
    nodes: readonly { node: Node | Stage; folder: string }[],
    private readonly options: FlowOptions = {},
  ) {
    this.stations = nodes.map(({ node, folder }) => new Station(run, node, folder));
  }

  /** `load` gives the chunk. After the last, no stage holds rows back. */
  async send(load: (arena: Arena) => Promise<Chunk>, isLast: boolean): Promise<Journey> {
    const arena = new Arena();
    const legs = this.stations.map((station) => ({
      station,
      enter: this.#ticket(station),
      exit: this.#ticket(station.writers),
    }));
    const saving = this.#ticket(this);
    const changes: { station: Station; before: State; after: State }[] = [];
    const outputs: { station: Station; kind: keyof Station['writers']; rows: Chunk }[] = [];
    const stageSeconds: Record<string, number> = {};
    const rewind = async (): Promise<void> => {
      for (const { station, before } of changes) station.state = before;
      for (const { enter, exit } of legs) [enter, exit].forEach(({ leave }) => leave());
      saving.leave();
      await arena.clear();
    };
    try {
      let chunk = await load(arena);
      for (const { station, enter, exit } of legs) {
        await enter.turn;
        const [started, before] = [performance.now(), station.state];
        const change = { station, before, after: before };
        changes.push(change);
        const put = (kind: keyof Station['writers'], rows: Chunk): void =>
          void outputs.push({ station, kind, rows });
        chunk = await within(station.node, async () => {
          const made = await this.#work(station, chunk, { isLast, arena, put, leave: enter.leave });
          change.after = station.state;
          enter.leave();
          await exit.turn;
          return this.#gate(station, made, arena, put);
        });
        exit.leave();
        put('output', chunk);
        stageSeconds[station.node.name] = (performance.now() - started) / 1000;
      }
      const commit = async (): Promise<void> => {
        await saving.turn;
        try {
          for (const { station, kind, rows } of outputs) {
            await station.writers[kind].add(selectAll(rows), rows.rows);
            station.counts[kind] += rows.rows;
          }
          if (this.options.isLive && chunk.rows > 0) await this.run.options.onLiveRows?.(chunk);
          for (const { station, before, after } of changes) {
            station.seconds += stageSeconds[station.node.name] ?? 0;
            arena.adopt(before.carried);
            arena.spare(after.carried);
          }
          await arena.clear();
        } finally {
          saving.leave();
        }
      };
      return { stageSeconds, commit, rewind };
    } catch (error) {
      await rewind();
      throw error;
    }
  }

  async finish(): Promise<Flowed[]> {
    const results: Flowed[] = [];
    for (const { node, writers, counts, state, seconds, retries, results: found } of this
      .stations) {
      await state.carried?.drop();
      results.push({
        rowsIn: state.seen,
        table: await writers.output.finish(),
        rejected: counts.rejected > 0 ? await writers.rejected.finish() : undefined,
        fit: 'work' in node ? this.run.fits.of(node) : undefined,
        notes: [],
        seconds,
        retries,
        gated: this.options.isLive
          ? {
              results: found,
              broken: await writers.broken.finish(),
              held: await writers.held.finish(),
            }
          : undefined,
      });
    }
    return results;
  }

  #ticket(place: unknown): ReturnType<Turnstile['ticket']> {
    const turnstile = this.#turnstiles.get(place) ?? new Turnstile();
    this.#turnstiles.set(place, turnstile);
    return turnstile.ticket();
  }

  async #work(
    station: Station,
    given: Chunk,
    {
      isLast,
      arena,
      put,
      leave,
    }: {
      isLast: boolean;
      arena: Arena;
      put: (kind: 'rejected', rows: Chunk) => void;
      leave: () => void;
    },
  ): Promise<Chunk> {
    const { run } = this;
    const { node, state } = station;
    station.state = { ...state, seen: state.seen + given.rows };
    if (!('work' in node)) return given;
    const { work } = node;
    const isScreened = this.options.isScreened && station === this.stations[0];
    const { accepted, rejected } = isScreened
      ? { accepted: given, rejected: undefined }
      : await screen(run, node, given, state.seen);
    if (rejected) put('rejected', await arena.store(rejected));
    let chunk = accepted === given ? given : await arena.store(selectAll(accepted));
    if (work.kind === 'stock') {
      const { output, memory } = await stockOnChunk(run, node, work, {
        chunk,
        memory: state,
        isLast,
        arena,
      });
      station.state = { ...station.state, carried: undefined, ...memory };
      return output;
    }
    if (work.kind !== 'function') throw new Error(`A ${work.kind} stage takes no chunks`);
    // A row-by-row function remembers nothing, so the next chunk need not wait for it.
    leave();
    const input = chunk;
    if (input.rows === 0) return arena.store({ ...selectAll(input), columns: [] });
    const keep = async (result: Relation): Promise<Relation> =>
      (chunk = await arena.store(selectAll(result)));
    const thrown = await retrying(
      node,
      () => station.retries++,
      () => callFunction(run, node, work, input, { offset: state.seen, keep }),
    );
    if (thrown) put('rejected', await arena.store(thrown));
    return chunk;
  }

  async #gate(
    station: Station,
    chunk: Chunk,
    arena: Arena,
    put: (kind: 'broken' | 'held', rows: Chunk) => void,
  ): Promise<Chunk> {
    const { node } = station;
    if (!this.options.isLive || chunk.rows === 0 || !hasGate(this.run, node)) return chunk;
    station.gated += chunk.rows;
    const kept = await passGate(this.run, node, chunk, {
      offset: station.gated - chunk.rows,
      isChunk: true,
      keep: (rows) => arena.store(rows),
      setAside: async (kind, rows) => put(kind, await arena.store(rows)),
      found: (results) => (station.results = mergeResults(station.results, results)),
    });
    return kept === chunk ? chunk : arena.store(selectAll(kept));
  }
}
