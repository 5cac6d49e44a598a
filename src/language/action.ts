import type { Workspace } from '../project/workspace.js';
import type { Phrase } from '../sentences/phrase.js';
import type { Arguments, Slots } from '../sentences/slot.js';

/** A `Given` or a `When`: a sentence that changes the workspace. */
export interface Action<Given extends Slots = Slots> extends Phrase<Given> {
  perform(args: Arguments<Given>, workspace: Workspace): void | Promise<void>;
}

export function defineAction<Given extends Slots>(action: Action<Given>): Action<Given> {
  return {
    ...action,
    perform: (args, workspace) =>
      workspace.remembering(async (state) => action.perform(args, state)),
  };
}
