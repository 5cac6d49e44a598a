import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';

export interface ProcessFigures {
  readonly pid: number;
  readonly residentBytes: number;
  /** The most that it has held, where the system keeps count. */
  readonly peakBytes: number;
  readonly cpuSeconds: number;
}

const HAS_PROC = existsSync('/proc/self/status');
const TICKS_PER_SECOND = 100;

/** How often it is cheap to look. */
export const POLL_MS = HAS_PROC ? 5 : 100;

/** The figures of a process and, with `tree`, of all that it has started. Empty once it has ended. */
export function figuresOf(pid: number, scope: 'process' | 'tree'): ProcessFigures[] {
  if (HAS_PROC) return fromProc(pid, scope);
  return process.platform === 'win32' ? fromTasklist(pid) : fromPs(pid, scope);
}

function fromProc(pid: number, scope: 'process' | 'tree'): ProcessFigures[] {
  const read = (name: string): string => readFileSync(`/proc/${pid}/${name}`, 'utf8');
  try {
    const status = read('status');
    const bytes = (key: string): number =>
      1024 * Number(new RegExp(`^${key}:\\s*(\\d+)`, 'm').exec(status)?.[1] ?? 0);
    const [user = 0, system = 0] = read('stat')
      .replace(/^.*\) /s, '')
      .split(' ')
      .slice(11, 13)
      .map(Number);
    const own = {
      pid,
      residentBytes: bytes('VmRSS'),
      peakBytes: bytes('VmHWM'),
      cpuSeconds: (user + system) / TICKS_PER_SECOND,
    };
    return [
      own,
      ...(scope === 'tree' ? childrenOf(pid).flatMap((child) => fromProc(child, scope)) : []),
    ];
  } catch {
    return [];
  }
}

function childrenOf(pid: number): number[] {
  try {
    const lists = readdirSync(`/proc/${pid}/task`).map((task) =>
      readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8'),
    );
    return lists.join(' ').split(' ').filter(Boolean).map(Number);
  } catch {
    return [];
  }
}

function fromPs(pid: number, scope: 'process' | 'tree'): ProcessFigures[] {
  const { stdout } = spawnSync(
    'ps',
    ['-o', 'pid=,rss=,time=', scope === 'tree' ? '-g' : '-p', String(pid)],
    { encoding: 'utf8' },
  );
  return [...stdout.matchAll(/(\d+) +(\d+) +([\d:.]+)/g)].map(([, id, kb, time = '']) => ({
    pid: Number(id),
    residentBytes: 1024 * Number(kb),
    peakBytes: 0,
    cpuSeconds: time.split(':').reduce((seconds, part) => 60 * seconds + Number(part), 0),
  }));
}

function fromTasklist(pid: number): ProcessFigures[] {
  const { stdout } = spawnSync('tasklist', ['/fi', `pid eq ${pid}`, '/fo', 'csv', '/nh'], {
    encoding: 'utf8',
  });
  const kb = /"([^"]*) K"/.exec(stdout)?.[1]?.replace(/\D/g, '');
  return kb === undefined
    ? []
    : [{ pid, residentBytes: 1024 * Number(kb), peakBytes: 0, cpuSeconds: 0 }];
}
