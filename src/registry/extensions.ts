// Where integrations teach the registry about the classes of other libraries.
import type { FieldModel } from './field-model.js';
import type { Member } from './members.js';
import { invalidate } from './revision.js';
import type { ReadRule, WriteRule } from './rules.js';

export interface Extension {
  /** Asked about a class that has no registered encoder, hook or declared fields. */
  writeRule?(prototype: object): WriteRule | undefined;
  readRule?(prototype: object): ReadRule | undefined;
  /** Amends what a declared class says of its members. */
  members?(members: readonly Member[], prototype: object): Member[];
  /** Amends a field once its type is known. */
  field?(field: FieldModel): FieldModel;
  /** What to write in place of an instance whose fields are not to be had. */
  standIn?(instance: object): unknown;
}

const installed: Extension[] = [];

export const extensions: readonly Extension[] = installed;

export function addExtension(extension: Extension): void {
  if (installed.includes(extension)) return;
  installed.push(extension);
  invalidate();
}

export function firstAnswer<T>(ask: (extension: Extension) => T | undefined): T | undefined {
  for (const extension of installed) {
    const answer = ask(extension);
    if (answer !== undefined) return answer;
  }
  return undefined;
}

type Write<State, Result> = (state: State, value: unknown) => Result;

/** Writes the fields of an instance with `own`, unless an extension has a stand-in for it, which goes to `asAny`. */
export function orStandIns<State, Result>(
  own: Write<State, Result>,
  asAny: Write<State, Result>,
): Write<State, Result> {
  return installed.reduce((write: Write<State, Result>, { standIn }: Extension): Write<State, Result> => {
    if (standIn === undefined) return write;
    return (state: State, instance: unknown): Result => {
      const other = standIn(instance as object);
      return other === undefined ? write(state, instance) : asAny(state, other);
    };
  }, own);
}
