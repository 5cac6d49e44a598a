// The entry of the process that runs users' functions. Apart from the test run, a function can be
// stopped when it hangs, and can neither end the run nor print into its results.
import { messageOf } from '../basics/user-error.js';
import { quoted } from '../basics/wording.js';
import { placeOf } from '../project/user-module.js';
import { FunctionCalls } from './function-calls.js';
import type { FunctionReply, FunctionRequest } from './function-protocol.js';

let calls: FunctionCalls | undefined;
let name = '';
let isAsked = false;

async function answer(request: FunctionRequest): Promise<FunctionReply> {
  if (request.kind === 'chunk')
    return calls?.run(request) ?? { kind: 'unusable', message: 'No function is open' };
  calls?.close();
  [calls, name] = [undefined, request.name];
  calls = await FunctionCalls.open(request);
  return { kind: 'opened' };
}

function reply(message: FunctionReply): void {
  if (!isAsked) return;
  isAsked = false;
  process.channel?.ref();
  process.send?.(message);
}

process.on('message', (request: FunctionRequest) => {
  isAsked = true;
  // With the channel no longer holding the process, a promise that nothing will settle shows at once.
  process.channel?.unref();
  answer(request).then(reply, (error: unknown) =>
    reply({ kind: 'unusable', message: messageOf(error) }),
  );
});
process.on('beforeExit', () => {
  reply({
    kind: 'unusable',
    message: `${quoted(name)} returned a promise that never settles. Make sure that every path resolves it.`,
  });
});
process.on('uncaughtException', (error) =>
  reply({ kind: 'threw', said: messageOf(error), place: placeOf(error) }),
);
process.on('disconnect', () => process.exit());
