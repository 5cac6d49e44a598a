import { type ChildProcess, fork } from 'node:child_process';
import { UserError } from '../basics/user-error.js';
import { quoted } from '../basics/wording.js';
import { builtFile } from '../project/built-file.js';
import type { Session } from '../project/session.js';
import { timedOut } from './failure.js';
import type { FunctionCall, FunctionReply } from './function-protocol.js';
import { adopt, killTree, OWN_GROUP } from './process-tree.js';

const processes = new WeakMap<Session, FunctionProcess>();

/** One child process for all the function calls of a run. It is started again if it ends. */
export class FunctionProcess {
  #child?: ChildProcess;
  #queue: Promise<unknown> = Promise.resolve();

  private constructor(private readonly session: Session) {
    session.onClose(() => {
      this.#stop();
    });
  }

  static of(session: Session): FunctionProcess {
    const made = processes.get(session) ?? new FunctionProcess(session);
    processes.set(session, made);
    return made;
  }

  call(call: FunctionCall): Promise<FunctionReply> {
    const reply = this.#queue.then(() => this.#send(call));
    this.#queue = reply.catch(() => undefined);
    return reply;
  }

  async #send(call: FunctionCall): Promise<FunctionReply> {
    const child = this.#child?.connected ? this.#child : this.#start();
    const { timeout } = this.session;
    let timer: NodeJS.Timeout | undefined;
    try {
      return await new Promise<FunctionReply>((resolve, reject) => {
        timer = setTimeout(() => {
          reject(timedOut(quoted(call.name), timeout));
        }, timeout);
        child.once('message', resolve);
        child.once('exit', (code, signal) => {
          const how =
            signal === null
              ? `with exit code ${code ?? 0}`
              : `by ${signal}, perhaps for lack of memory`;
          reject(
            new UserError(
              `${quoted(call.name)} ended its process ${how}. It must return its rows, or throw.`,
            ),
          );
        });
        child.send(call, () => undefined);
      });
    } catch (error) {
      this.#stop();
      throw error;
    } finally {
      clearTimeout(timer);
      child.removeAllListeners('message').removeAllListeners('exit');
      child.unref();
      child.channel?.unref();
    }
  }

  #start(): ChildProcess {
    this.#stop();
    const { root, env } = this.session.project;
    this.#child = fork(builtFile('src/transforms/function-child'), {
      ...OWN_GROUP,
      cwd: root,
      env,
      execArgv: ['--enable-source-maps'],
      serialization: 'advanced',
      // What a function prints goes to standard error, clear of the results.
      stdio: ['ignore', 2, 2, 'ipc'],
    });
    adopt(this.#child.pid);
    return this.#child;
  }

  #stop(): void {
    killTree(this.#child?.pid);
    this.#child = undefined;
  }
}
