// Many encoders and decoders only pick another, and hand it the value. Deep in a document, their frames would use up
// the stack before `maxDepth` is reached. So there a container asks them for their pick, and calls that in their place.

/** Up to this depth, speed counts for more than the stack. */
export const SHALLOW = 32;

const picks = new WeakMap<object, (subject: never) => unknown>();

/**
 * Notes that for an object or an array, `run` only calls what `pick` gives. That gets the value or the reader, and
 * consumes nothing. Where it gives nothing, `run` is called.
 */
export function passingOn<Run extends object>(run: Run, pick: (subject: never) => Run | undefined): Run {
  picks.set(run, pick);
  return run;
}

/** `passed` gets each one that is left out, outermost first. */
export function lastPick<Run extends object>(run: Run, subject: unknown, passed?: Run[]): Run {
  const next = picks.get(run)?.(subject as never) as Run | undefined;
  if (next === undefined) return run;
  passed?.push(run);
  return lastPick(next, subject, passed);
}

/** An encoder that does for this value what the given one does. */
export function forValue<Run extends object>(encode: Run, writer: { readonly depth: number }, value: unknown): Run {
  return writer.depth > SHALLOW && typeof value === 'object' && value !== null ? lastPick(encode, value) : encode;
}
