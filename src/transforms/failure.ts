import { UserError } from '../basics/user-error.js';

/** The transform ran and failed, as `it fails with` expects. Any other error is the test's own. */
export class TransformFailure extends UserError {
  constructor(
    message: string,
    /** What the transform itself said. */
    readonly said: string,
  ) {
    super(message);
  }
}

export function timedOut(what: string, ms: number): UserError {
  return new UserError(
    `${what} did not finish within ${ms / 1000} s, and was stopped. If it needs longer, raise the limit, as in --timeout 10m.`,
  );
}
