import { UserError } from '../basics/user-error.js';
import type { Definition, Expectation } from '../expectations/definition.js';
import { conditions } from '../sentences/comparison-slots.js';
import { amount } from '../sentences/slot.js';
import { Decimal } from '../table/decimal.js';

export type Endings = Pick<Expectation, 'where' | 'share' | 'warn'>;

/** A `where` is read on its own afterwards, which keeps this short and gives a fault in it a message. */
export function endingsPattern(capture: boolean): string {
  const group = (name: string, pattern: string): string =>
    `(?${capture ? `<${name}>` : ':'}${pattern})`;
  const share = `(?:\\s+in\\s+at\\s+least\\s+${group('rp_share', amount.pattern)}\\s*%\\s+of\\s+(?:the\\s+)?rows?)?`;
  return `(?:\\s+where\\s+${group('rp_where', '["\'].*?')})?${share}${group('rp_warn', ',?\\s+or\\s+warn')}?`;
}

export function readEndings({
  rp_where: where,
  rp_share: share,
  rp_warn: warn,
}: Partial<Record<string, string>>): Endings {
  return {
    where: where === undefined ? undefined : conditions.read(where),
    share: share === undefined ? undefined : amount.read(share),
    warn: warn !== undefined,
  };
}

export function writeEndings({ where, share, warn }: Endings): string {
  return `${where ? ` where ${conditions.write(where)}` : ''}${share === undefined ? '' : ` in at least ${share}% of rows`}${warn ? ', or warn' : ''}`;
}

/** An ending that would change nothing is refused, never ignored. */
export function requireEndingsFit({ endings }: Definition, { where, share }: Endings): void {
  if (where && endings === 'table')
    throw new UserError('This sentence takes no "where". Pick the rows in a When step first.');
  if (share === undefined) return;
  if (endings !== 'rows')
    throw new UserError(
      'This sentence does not judge each row, so it takes no share of rows. Leave that out.',
    );
  if (!amount.schema.safeParse(share).success || new Decimal(share).gt(100))
    throw new UserError('A share of rows runs from 0% to 100%.');
}
