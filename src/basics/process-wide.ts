/**
 * State that must be one per process. A test runner or a loader may evaluate this package twice, so
 * a module variable will not do.
 */
export function processWide<State>(name: string, create: () => State): State {
  const holder = globalThis as Record<symbol, unknown>;
  return (holder[Symbol.for(`rowproof.${name}`)] ??= create()) as State;
}
