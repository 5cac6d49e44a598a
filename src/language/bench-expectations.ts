import { define } from '../expectations/definition.js';
import { study } from '../expectations/probe.js';
import { lastWhenOf } from '../invariance/last-when.js';
import { amount, named, optional } from '../sentences/slot.js';

const noSlower = define({
  topic: 'Benchmarks',
  sentence: 'it is no slower than {ref}[ within {allowed}%]',
  args: { ref: named('git ref'), allowed: optional(amount) },
  meaning:
    'Times the last `When` against its files at a git revision, in turns. It fails on a slowdown that is significant and above 10%, or the share given, and warns where the times cannot tell.',
  example: 'it is no slower than "main"',
  endings: 'table',
  plan({ ref, allowed }, { workspace }) {
    const when = lastWhenOf(workspace);
    return study(async () => {
      const { judgeSlowdown, worksOf } = await import('./benchmarking.js');
      return judgeSlowdown(when.before, {
        ref,
        allowed: allowed === undefined ? undefined : Number(allowed) / 100,
        works: worksOf(when),
      });
    });
  },
});

export const BENCH_EXPECTATIONS = [noSlower] as const;
