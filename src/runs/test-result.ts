import type { Status } from '../basics/status.js';
import type { Result } from '../expectations/result.js';

export interface ScenarioResult {
  readonly file: string;
  readonly line: number;
  readonly name: string;
  /** The worst of its steps. */
  readonly status: Status;
  readonly seconds: number;
  /** What was skipped or interpreted while its tables were read. */
  readonly notes: readonly string[];
  readonly steps: readonly Result[];
}

/** The outcome of running features. */
export interface TestResult {
  readonly formatVersion: 1;
  readonly status: Status;
  readonly runId: string;
  readonly seed: number;
  readonly scenarios: readonly ScenarioResult[];
}
