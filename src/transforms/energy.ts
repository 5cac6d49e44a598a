import { readFileSync } from 'node:fs';

const COUNTER = '/sys/class/powercap/intel-rapl:0';
const WATTS = { batch: 45, stream: 30 };

export interface Energy {
  readonly joules: number;
  /** Read from the processor's counter, which counts all that it runs. Otherwise an estimate. */
  readonly isMeasured: boolean;
}

function microjoules(folder: string, name: string): number | undefined {
  try {
    return Number(readFileSync(`${folder}/${name}`, 'utf8'));
  } catch {
    return undefined;
  }
}

/** Starts counting. Call what it gives when the work is done. */
export function meterEnergy(
  mode: keyof typeof WATTS,
  folder = COUNTER,
): (seconds: number) => Energy {
  const start = microjoules(folder, 'energy_uj');
  return (seconds) => {
    const [end, range] = [
      microjoules(folder, 'energy_uj'),
      microjoules(folder, 'max_energy_range_uj'),
    ];
    if (start === undefined || end === undefined || range === undefined)
      return { joules: WATTS[mode] * seconds, isMeasured: false };
    // The counter starts again from 0 at the end of its range.
    return { joules: (end >= start ? end - start : end + range - start) / 1e6, isMeasured: true };
  };
}
