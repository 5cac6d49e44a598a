import { UserError } from '../../basics/user-error.js';
import { count, named, optional } from '../../sentences/slot.js';
import { type Action, defineAction } from '../action.js';

/** The harness reads this step ahead, and puts a data table in its place for each try. */
export const anyTableMeeting = defineAction({
  topic: 'Given',
  sentence: 'any table {name} that meets the contract {file}[,][ tried {tries} time(s)]',
  args: { name: named('name'), file: named('file'), tries: optional(count) },
  meaning:
    'Runs the scenario on 100 generated tables, or as many as given. A failure shrinks to a small table to paste.',
  example: 'any table "staff" that meets the contract "contracts/staff.feature"',
  perform() {
    throw new UserError(
      'A table is generated before anything runs. Move this above the first When or Then.',
    );
  },
});

export const GENERATED_ACTIONS: readonly Action[] = [anyTableMeeting];
