import { median, quantile } from 'simple-statistics';
import { quoted } from '../basics/wording.js';
import type { ChunkRecord } from '../pipeline/record.js';
import { type Figures, figures } from '../runs/benchmark.js';
import { bandwidthOf, byPass, passedLimit } from './breakdown.js';

interface Rule {
  readonly limit: number;
  readonly isFloor?: boolean;
  say(observed: number, subject: string): string;
}

const RULES = {
  'uneven latency': {
    limit: 2,
    say: (times, subject) =>
      `The p95 latency of ${subject} is ${times.toFixed(1)} times the median. Look for other work on the machine, or rows that cost more than others.`,
  },
  'past the limit': {
    limit: 0.1,
    say: (share) =>
      `${Math.round(100 * share)}% of the chunks passed the memory limit. Use smaller chunks, or more memory.`,
  },
  retried: {
    limit: 0.05,
    say: (share) =>
      `${Math.round(100 * share)}% of the chunks were tried again. Start with smaller chunks.`,
  },
  'low bandwidth': {
    limit: 50,
    isFloor: true,
    say: (speed) =>
      `Chunks go through at ${Number(speed.toPrecision(3))} MB/s, under 50. Try larger chunks, or speed up the slowest stage.`,
  },
  'memory growing': {
    limit: 10,
    say: (growth, subject) =>
      `Memory grows by ${growth.toFixed(1)} MB a chunk in ${subject}. Look for rows that are kept from one chunk to the next.`,
  },
} satisfies Record<string, Rule>;

/** `latencies` are each mode's, and `chunks` those of one stream run. */
export function alertTable(
  latencies: Readonly<Record<string, number[]>>,
  chunks: readonly ChunkRecord[],
  limitMb?: number,
): Figures {
  const check = (alert: keyof typeof RULES, observed: number, subject = ''): Figures['rows'] => {
    const rule: Rule = RULES[alert];
    const isRaised = rule.isFloor ? observed < rule.limit : observed > rule.limit;
    return isRaised
      ? [{ alert, observed, limit: rule.limit, message: rule.say(observed, subject) }]
      : [];
  };
  const tail = (times: number[]): number => quantile(times, 0.95) / median(times);
  const share = (holds: (chunk: ChunkRecord) => boolean): number =>
    chunks.filter(holds).length / chunks.length;
  // From the end of the first chunk, whose own memory is no leak.
  const growth = (own: ChunkRecord[]): number =>
    ((own.at(-1)?.memoryAfterMb ?? 0) - (own[0]?.memoryAfterMb ?? 0)) / Math.max(own.length - 1, 1);
  const rows = [
    ...Object.entries(latencies).flatMap(([mode, times]) =>
      check('uneven latency', tail(times), `the ${mode} runs`),
    ),
    ...byPass(chunks).flatMap(([pass, own]) => [
      ...check(
        'uneven latency',
        tail(own.map(({ latencyMs }) => latencyMs)),
        `the chunks of ${quoted(pass)}`,
      ),
      ...check('memory growing', growth(own), quoted(pass)),
    ]),
    ...(chunks.length === 0
      ? []
      : [
          ...check(
            'past the limit',
            share((chunk) => passedLimit(chunk, limitMb)),
          ),
          ...check(
            'retried',
            share(({ retries }) => retries > 0),
          ),
          ...check('low bandwidth', bandwidthOf(chunks)),
        ]),
  ];
  return figures(rows, [], ['alert', 'observed', 'limit', 'message']);
}
