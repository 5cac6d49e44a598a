import { diff } from '../diff/diff.js';
import { define } from '../expectations/definition.js';
import { study } from '../expectations/probe.js';
import { judgeDiff } from '../expectations/table-match.js';
import { lastWhenOf, repeat } from './last-when.js';

export const sameAgain = define({
  topic: 'Regression',
  sentence: 'it is the same when run again',
  args: {},
  meaning:
    'The last `When` gives the same rows a second time. `Math.random` draws other numbers then, unless a step has fixed the seed.',
  example: 'it is the same when run again',
  endings: 'table',
  plan(_, { workspace }) {
    const when = lastWhenOf(workspace);
    return study(async () =>
      judgeDiff(await diff({ before: await when.result.settled(), after: await repeat(when) })),
    );
  },
});
