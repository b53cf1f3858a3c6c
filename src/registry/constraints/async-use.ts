// A program that declares no `asyncCheck` is spared the search for one, which would model every class at the first call.

let isUsed = false;

export function mayHaveAsyncChecks(): boolean {
  return isUsed;
}

/** For the options of a field, a class or `t.refine`, which have not been checked yet. */
export function noteAsyncChecks(options?: { readonly asyncCheck?: unknown; readonly checks?: unknown }): void {
  isUsed ||= options?.asyncCheck !== undefined;
  if (Array.isArray(options?.checks)) for (const entry of options.checks) noteAsyncChecks(entry);
}
