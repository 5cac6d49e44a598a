import { UserError } from '../basics/user-error.js';

/** The names and sources of `--table NAME=SOURCE` flags. */
export function namedSources(flags: readonly string[] = []): [name: string, source: string][] {
  return flags.map((flag) => {
    const [, name, source] = /^([^=]+)=(.+)$/s.exec(flag) ?? [];
    if (name === undefined || source === undefined)
      throw new UserError('--table takes a name and a source, such as --table orders=orders.csv');
    return [name, source];
  });
}
