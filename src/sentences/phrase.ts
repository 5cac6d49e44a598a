import { UserError } from '../basics/user-error.js';
import type { Slots } from './slot.js';

/** What every kind of sentence has: Given, When and Then. */
export interface Phrase<Given extends Slots = Slots> {
  /** A template, as `template.ts` describes. */
  readonly sentence: string;
  readonly args: Given;
  /** The heading that lists of sentences put it under. */
  readonly topic: string;
  readonly meaning: string;
  readonly example: string;
}

/** A step's data table or doc string. */
export type Attachment = string | readonly (readonly string[])[];

/** Where a sentence stands in a file. */
export interface Place {
  readonly file: string;
  readonly line: number;
}

export function checkedArguments(slots: Slots, args: object): Record<string, unknown> {
  const entries = Object.entries(slots).map(([name, { schema }]) => {
    const parsed = schema.safeParse(Reflect.get(args, name));
    if (parsed.success) return [name, parsed.data];
    throw new UserError(
      `${parsed.error.issues[0]?.message ?? 'This is not valid'} (the argument "${name}").`,
    );
  });
  return Object.fromEntries(entries) as Record<string, unknown>;
}
