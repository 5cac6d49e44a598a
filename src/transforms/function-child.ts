// The entry of the process that runs users' functions. Apart from the test run, a function can be
// stopped when it hangs, and can neither end the run nor print into its results.
import { shownPath } from '../basics/file-errors.js';
import { messageOf, UserError } from '../basics/user-error.js';
import { quoted } from '../basics/wording.js';
import { importExport, placeOf } from '../project/user-module.js';
import { isFrame, rowsOfFrame } from '../sources/frame.js';
import { columnsFrom, describeValue } from '../table/columns-from-rows.js';
import { rowsFrom } from '../table/rows-from-columns.js';
import { controlGlobals } from './controlled-globals.js';
import type { FunctionCall, FunctionReply } from './function-protocol.js';

type Transform = (...tables: unknown[][]) => unknown;

async function answer({
  file,
  name,
  tables,
  chunkSize,
  seed,
  now,
}: FunctionCall): Promise<FunctionReply> {
  controlGlobals(seed, now);
  const transform = await importExport(file, name);
  const subject = `${quoted(name)} in ${shownPath(file)}`;
  if (typeof transform !== 'function') {
    throw new UserError(
      `${subject} is ${describeValue(transform)}. It must be a function from rows to rows.`,
    );
  }
  // Loading may have drawn random numbers, and a module loads only once.
  controlGlobals(seed, now);
  const [first = [], ...others] = tables;
  const rows = first.flatMap(rowsFrom);
  const size = chunkSize ?? Infinity;
  const results: unknown[][] = [];
  for (let start = 0; start === 0 || start < rows.length; start += size) {
    let result: unknown;
    try {
      result = await (transform as Transform)(
        rows.slice(start, start + size),
        ...others.map((table) => table.flatMap(rowsFrom)),
      );
    } catch (error) {
      return { kind: 'threw', said: messageOf(error), place: placeOf(error) };
    }
    if (isFrame(result)) results.push(rowsOfFrame(result));
    else if (Array.isArray(result)) results.push([...(result as unknown[])]);
    else
      throw new UserError(
        `${subject} returned ${describeValue(result)}. It must return an array of rows.`,
      );
  }
  try {
    return { kind: 'table', columns: columnsFrom(results.flat()) };
  } catch (error) {
    throw new UserError(`${subject} returned no table. ${messageOf(error)}`);
  }
}

let pending: FunctionCall | undefined;

function reply(message: FunctionReply): void {
  if (!pending) return;
  pending = undefined;
  process.channel?.ref();
  process.send?.(message);
}

process.on('message', (call: FunctionCall) => {
  pending = call;
  // With the channel no longer holding the process, a promise that nothing will settle shows at once.
  process.channel?.unref();
  answer(call).then(reply, (error: unknown) => {
    reply({ kind: 'unusable', message: messageOf(error) });
  });
});
process.on('beforeExit', () => {
  reply({
    kind: 'unusable',
    message: `${quoted(pending?.name ?? '')} returned a promise that never settles. Make sure that every path resolves it.`,
  });
});
process.on('uncaughtException', (error) => {
  reply({ kind: 'threw', said: messageOf(error), place: placeOf(error) });
});
process.on('disconnect', () => process.exit());
