/** For users' code whose failure only means that it has no answer, such as a getter on an instance that is not loaded. */
export function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
