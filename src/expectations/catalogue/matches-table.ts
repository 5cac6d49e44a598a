import { diff } from '../../diff/diff.js';
import { named } from '../../sentences/slot.js';
import { define } from '../definition.js';
import type { OtherTable } from '../method-types.js';
import {
  judgeDiff,
  MATCH_OPTIONS,
  matchArguments,
  type MatchOptions,
  matchSlots,
  studyWhole,
} from '../table-match.js';

export const matchesTable = define({
  topic: 'Regression',
  sentence: `it matches the table {other}${MATCH_OPTIONS}`,
  args: { other: named('other'), ...matchSlots },
  meaning: 'The same columns and rows as another table. Order counts only with `in order`.',
  example: 'it matches the table "expected" by "id" within 0.01 ignoring "loaded_at"',
  endings: 'table',
  methods: {
    table: {
      matchesTable: (context, other: OtherTable, options?: MatchOptions) => ({
        other: context.name(other),
        ...matchArguments(options),
      }),
    },
  },
  async plan({ other, ...options }, scope) {
    const before = await scope.workspace.table(other).settled();
    return studyWhole(scope, async (after) => judgeDiff(await diff({ before, after }, options)));
  },
});
