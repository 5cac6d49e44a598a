import type { Machine } from '../hardware/machine.js';
import { BYTES_PER_MB } from '../hardware/quantities.js';
import { OverLimit } from './failure.js';
import { figuresOf, POLL_MS } from './process-figures.js';
import { killTree, signalTree } from './process-tree.js';

/** What a child process was measured to use. */
export interface ProcessUsage {
  readonly cpuSeconds: number;
  readonly peakMemoryMb: number;
}

/** Watches a child process. It ends one that passes the machine's memory, and pauses one that is ahead of its CPU. */
export class ProcessMeter {
  #peak = 0;
  readonly #cpu = new Map<number, number>();
  readonly #timer: NodeJS.Timeout;
  readonly #started = performance.now();
  #isPaused = false;

  constructor(
    private readonly pid: number | undefined,
    private readonly machine: Machine,
    private readonly scope: 'process' | 'tree',
  ) {
    this.#timer = setInterval(() => this.look(), POLL_MS).unref();
  }

  get isOver(): boolean {
    return this.#peak > this.machine.memoryMb * BYTES_PER_MB;
  }

  get usage(): ProcessUsage {
    return {
      cpuSeconds: [...this.#cpu.values()].reduce((sum, seconds) => sum + seconds, 0),
      peakMemoryMb: this.#peak / BYTES_PER_MB,
    };
  }

  /** Takes the peak that the process reports of itself, which no gap between looks can miss. */
  notePeak(bytes: number): void {
    this.#peak = Math.max(this.#peak, bytes);
  }

  overLimit(subject: string): OverLimit {
    const reached = this.isOver
      ? `it had reached ${Math.ceil(this.usage.peakMemoryMb)} MB`
      : 'its heap was full';
    return new OverLimit(subject, this.machine.memoryMb, reached);
  }

  stop(): void {
    this.look();
    clearInterval(this.#timer);
  }

  look(): void {
    if (this.pid === undefined) return;
    const figures = figuresOf(this.pid, this.scope);
    for (const { pid, peakBytes, cpuSeconds } of figures) {
      this.notePeak(peakBytes);
      this.#cpu.set(pid, cpuSeconds);
    }
    this.notePeak(figures.reduce((sum, { residentBytes }) => sum + residentBytes, 0));
    if (this.isOver) {
      killTree(this.pid);
      return;
    }
    const { cpuShare } = this.machine;
    const isAhead =
      cpuShare < 1 &&
      this.usage.cpuSeconds > (cpuShare * (performance.now() - this.#started)) / 1000;
    if (isAhead !== this.#isPaused) signalTree(this.pid, isAhead ? 'SIGSTOP' : 'SIGCONT');
    this.#isPaused = isAhead;
  }
}
