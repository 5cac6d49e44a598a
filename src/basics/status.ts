/** `error` is a check that could not run. `skipped` is a step or scenario that was not tried. */
export type Status = 'passed' | 'failed' | 'warned' | 'error' | 'skipped';

const WORST_FIRST: readonly Status[] = ['error', 'failed', 'warned', 'passed'];

export function worst(statuses: readonly Status[]): Status {
  return WORST_FIRST.find((status) => statuses.includes(status)) ?? 'skipped';
}

export function isBad(status: Status): boolean {
  return status === 'failed' || status === 'error';
}
