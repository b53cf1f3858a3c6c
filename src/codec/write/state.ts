import { invalidArgument, UnsupportedValueError } from '../../errors/errors.js';
import { aboutValue } from '../../errors/trail.js';
import type { View } from '../../registry/fields/view.js';
import { Output } from '../../wire/output/output.js';

/** The options of a call that are settled at compile time. */
export interface WriteSettings {
  readonly flags: number;
  /** The call names a type, so nothing may leave that the type does not name. */
  readonly isTyped: boolean;
  readonly omitsCycles: boolean;
  /** The output is for `JSON.parse`, so what a double cannot hold goes in quotes, and a zero keeps its sign. */
  readonly isForPlain: boolean;
  /** See `promises.ts`. */
  readonly keepsPromises?: boolean;
  readonly isForHash?: boolean;
  readonly view: View;
}

/** An output, with the state of the call that is writing to it. */
export class WriteState extends Output {
  /** @internal Absent between calls. */
  settings: WriteSettings | undefined = undefined;
  /** @internal An encoder or hook has been given the writer. Other code of users finds it in the middle of a value. */
  isLent: boolean = false;
  /** @internal False for a Writer of users, which is promised that nothing is allocated. */
  takesBatches: boolean = false;
  /** @internal */
  context: unknown = undefined;
  /** @internal */
  writesNonFiniteAsNull: boolean = false;
  /** @internal The objects being written, outermost first, each followed by the rule that is writing it. */
  ancestors: unknown[] = [];
  /** @internal */
  ancestorCount: number = 0;
  /** @internal The last encoder wrote nothing because it met a back-reference. */
  metBackReference: boolean = false;
  /** @internal `omitDefault` is off, because the JSON is to show which keys a type has. */
  writesDefaults: boolean = false;
  /** @internal The span of the last whole value that a user's code wrote through a method. */
  valueStart: number = 0;
  /** @internal */
  valueEnd: number = 0;
  /** @internal Within `appendText`: the text that has left the buffer already. */
  hookText: string | undefined = undefined;
}

export function checkAvailable(state: WriteState): void {
  if (state.settings === undefined || state.isLent) return;
  throw aboutValue(
    invalidArgument('This Writer is in the middle of a value. In a getter or a codec, write to another one.'),
  );
}

function backReference(state: WriteState): false {
  state.metBackReference = true;
  if (state.settings?.omitsCycles) return false;
  const message = "This value contains itself. Break the cycle, or pass cycles: 'omit' to leave back-references out.";
  throw aboutValue(new UnsupportedValueError(message, 'CYCLE'));
}

/**
 * Returns false for a back-reference that is to be left out. The same object under another rule is no
 * cycle: an author may appear inside its own posts as a summary.
 */
export function enterObject(state: WriteState, object: unknown, rule: unknown): boolean {
  const { ancestors, ancestorCount } = state;
  for (let i = 0; i < ancestorCount; i += 2) {
    if (ancestors[i] === object && ancestors[i + 1] === rule) return backReference(state);
  }
  ancestors[ancestorCount] = object;
  ancestors[ancestorCount + 1] = rule;
  state.ancestorCount = ancestorCount + 2;
  return true;
}

export function leaveObject(state: WriteState): void {
  const count = state.ancestorCount - 2;
  state.ancestors[count] = undefined;
  state.ancestors[count + 1] = undefined;
  state.ancestorCount = count;
}

/** After an error. */
export function leaveObjects(state: WriteState, count: number): void {
  while (state.ancestorCount > count) leaveObject(state);
}
