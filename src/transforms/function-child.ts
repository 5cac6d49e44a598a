// The entry of the process that runs users' functions. Apart from the test run, a function can be
// stopped when it hangs, and can neither end the run nor print into its results.
import { AsyncLocalStorage } from 'node:async_hooks';
import { messageOf } from '../basics/user-error.js';
import { quoted } from '../basics/wording.js';
import { placeOf } from '../project/user-module.js';
import { FunctionCalls } from './function-calls.js';
import type { FunctionReply, FunctionRequest } from './function-protocol.js';

let calls: FunctionCalls | undefined;
let name = '';
let isAsked = false;
/** Which function started the work at hand, so that a timer left by one is not blamed on the next. */
const owner = new AsyncLocalStorage<string>();
// A function must not speak on the channel.
const send = process.send?.bind(process);
process.send = undefined;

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
  send?.(message);
}

process.on('message', (request: FunctionRequest) => {
  isAsked = true;
  // With the channel no longer holding the process, a promise that nothing will settle shows at once.
  process.channel?.unref();
  const running = request.kind === 'open' ? request.name : name;
  owner
    .run(running, () => answer(request))
    .then(reply, (error: unknown) => reply({ kind: 'unusable', message: messageOf(error) }));
});
process.on('beforeExit', () => {
  reply({
    kind: 'unusable',
    message: `${quoted(name)} returned a promise that never settles. Make sure that every path resolves it.`,
  });
});
process.on('uncaughtException', (error) => {
  const [said, place, thrower = name] = [messageOf(error), placeOf(error), owner.getStore()];
  if (isAsked && thrower === name) reply({ kind: 'threw', said, place });
  else console.error(`note: ${quoted(thrower)} threw after it had returned${place}: ${said}`);
});
process.on('disconnect', () => process.exit());
