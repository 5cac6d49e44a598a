import { UserError } from '../basics/user-error.js';
import { timeSteps } from '../engines/duckdb/files.js';
import type { Engine } from '../table/engine.js';
import { instantOf, type Moment, NANOS_PER_DAY, parseMoment } from '../table/moment.js';
import type { Relation } from '../table/relation.js';
import { cutShortNote } from './limits.js';
import { quantity } from './option-values.js';
import { type ReadOptions, zoneOf } from './read-options.js';
import { textRelation } from './text-relation.js';

const EXAMPLE = 'clock:start=2025-01-01,end=2025-01-02,step=15m';
const [SECOND, MINUTE, HOUR] = [1e6, 6e7, 3.6e9];
const micros = quantity(
  { ms: 1000, s: SECOND, m: MINUTE, min: MINUTE, h: HOUR, d: 24 * HOUR, w: 168 * HOUR },
  '15m',
);

const fault = (what: string): UserError =>
  new UserError(`The clock ${what}. Write it as ${EXAMPLE}`);

/** One column, `time`, from the start up to and including the end. */
export function readClock(engine: Engine, source: string, options: ReadOptions): Relation {
  const pairs = source.replace(/^clock:\??/, '').split(/\s*[,&]\s*/);
  const given = new Map(
    pairs.map((pair) => [pair.replace(/=.*/, ''), pair.replace(/^[^=]*=/, '')]),
  );
  const stray = [...given.keys()].find((key) => !['start', 'end', 'step', ''].includes(key));
  if (stray !== undefined) throw fault(`has no setting "${stray}"`);
  const [start, end] = ['start', 'end'].map((key) => {
    const moment = parseMoment(given.get(key) ?? '');
    if (!moment || moment.fractionDigits > 6) throw fault(`needs a date or a time as its ${key}`);
    return moment;
  }) as [Moment, Moment];
  const { data } = micros.safeParse(given.get('step'));
  if (data === undefined) throw fault('needs a step in ms, s, m, h, d or w');

  const zone = zoneOf(options);
  const zoned = (start.offset ?? end.offset) !== undefined;
  const [from = 0n, to = 0n] = [start, end].map(
    (at) => (zoned ? instantOf(at, zone) : at.local) / 1000n,
  );
  if (to < from) throw fault('ends before it starts');
  const step = BigInt(data);
  const ticks = (to - from) / step + 1n;
  const most = options['max-records'] ?? Infinity;
  const isDaily = !zoned && !start.hasClock && (step * 1000n) % NANOS_PER_DAY === 0n;
  const type = isDaily ? 'date' : 'timestamp';
  return textRelation(engine, {
    from: timeSteps(from, step, ticks > most ? BigInt(most) : ticks, zoned ? 'Z' : ''),
    columns: [{ name: 'time', reading: { type, zoned } }],
    zone,
    notes: ticks > most ? [cutShortNote(most)] : [],
  });
}
