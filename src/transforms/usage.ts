import type { Session } from '../project/session.js';
import type { TableHandle } from '../table/table.js';
import { meterEnergy } from './energy.js';
import { figuresTable } from './figures-table.js';
import type { ProcessUsage } from './process-meter.js';

/** Starts the clock on a `When`. Call what it gives when the work is done, for the table `usage`. */
export function meterUsage(
  session: Session,
  mode: 'batch' | 'stream',
): (used: ProcessUsage, rows: number) => Promise<TableHandle> {
  const [started, energy] = [performance.now(), meterEnergy(mode)];
  return ({ cpuSeconds, peakMemoryMb }, rows) => {
    const seconds = (performance.now() - started) / 1000;
    const { joules, isMeasured } = energy(seconds);
    const figures = { seconds, cpuSeconds, peakMemoryMb, rowsPerSecond: rows / seconds, joules };
    return figuresTable(session, [figures], isMeasured ? [] : ['joules are an estimate']);
  };
}
