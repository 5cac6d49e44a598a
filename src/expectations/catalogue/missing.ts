import { column } from '../../sentences/slot.js';
import { surely } from '../../table/sql.js';
import { define } from '../definition.js';
import { eachRow } from '../probe.js';

const about = { topic: 'Missing', args: { column }, endings: 'rows' } as const;

export const neverMissing = define({
  ...about,
  sentence: '{column} is never missing',
  meaning: 'Every row has a value. Empty text is a value.',
  example: '"email" is never missing',
  methods: { column: { isNeverMissing: (context) => ({ column: context.column }) } },
  plan: (args, scope) => eachRow(`${scope.column(args.column).value} IS NOT NULL`),
});

export const alwaysMissing = define({
  ...about,
  sentence: '{column} is always missing',
  meaning: 'No row has a value.',
  example: '"cancelled_at" is always missing where "status" is "paid"',
  methods: { column: { isAlwaysMissing: (context) => ({ column: context.column }) } },
  plan: (args, scope) => eachRow(`${scope.column(args.column).value} IS NULL`),
});

export const neverBlank = define({
  ...about,
  sentence: '{column} is never blank',
  meaning: 'No value is missing, empty or all spaces.',
  example: '"name" is never blank',
  methods: { column: { isNeverBlank: (context) => ({ column: context.column }) } },
  plan(args, scope) {
    const { type, value } = scope.column(args.column);
    return eachRow(
      type === 'text'
        ? surely(scope.dialect.matches(value, '[^\\s\\v\\p{Z}\\p{Cf}]'))
        : `${value} IS NOT NULL`,
    );
  },
});
