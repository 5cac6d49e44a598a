/** The limits of a machine. */
export interface Machine {
  /** In MB of 1024² bytes. */
  readonly memoryMb: number;
  /** How many operations it may spend. */
  readonly budget: number;
  /** The share of its CPU that is free, from 0 to 1. */
  readonly cpuShare: number;
}

export const DEFAULT_MACHINE: Machine = { memoryMb: 256, budget: 10_000, cpuShare: 1 };
