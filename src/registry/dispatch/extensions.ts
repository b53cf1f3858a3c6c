// Where integrations teach the registry about the classes of other libraries.

import type { Member } from '../declarations/members.js';
import type { FieldModel } from '../fields/field-model.js';
import type { View } from '../fields/view.js';
import { invalidate } from '../support/revision.js';
import type { ClassNode } from '../types/type-node.js';
import type { Entity, Reference } from './entities.js';
import type { ReadRule, WriteRule } from './rule-contract.js';

export interface Extension {
  /** Asked about a class that has no registered encoder, hook or declared fields. */
  writeRule?(prototype: object): WriteRule | undefined;
  readRule?(prototype: object): ReadRule | undefined;
  /** Amends what a declared class says of its members. */
  members?(members: readonly Member[], prototype: object): Member[];
  /** Amends a field once its type is known. */
  field?(field: FieldModel): FieldModel;
  /** Tells a class that is declared to hold only changes. Under `partial` it is read so even as an item of a list. */
  isPatch?(prototype: object): boolean;
  /** The properties that `fields: 'all'` means, where those are not just the object's own. */
  properties?(object: object): string[] | undefined;
  /** The value of a property that the object has, but does not show under that name. */
  unlisted?(object: object, property: string): unknown;
  /** Tells an instance whose fields are not to be had. It runs for each object that is written by fields. */
  unloaded?(instance: object): Reference | undefined;
  /** Tells a bare key that stands where the class of `prototype` is declared. */
  bareKey?(value: unknown, prototype: object): Reference | undefined;
  /** The JSON of a Map's key, or of a part of one, whose `writeRule` needs the real writer. */
  keyText?(type: ClassNode, key: unknown, context: unknown, view: View): string | undefined;
  /** `declared` is the prototype of the class that the object stands for. */
  entity?(object: object, declared: object | undefined): Entity | undefined;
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

export function isExtendedBy(hook: keyof Extension): boolean {
  return installed.some((extension: Extension): boolean => hook in extension);
}

type Hook<Name extends keyof Extension> = NonNullable<Extension[Name]>;

/** One function for the hooks of this name, which the hot path calls. Nothing if no extension has one. */
export function hookOf<Name extends 'unloaded' | 'unlisted'>(name: Name): Hook<Name> | undefined {
  type Ask = (object: object, property: string) => unknown;
  const hooks = installed.flatMap((extension: Extension): Ask | [] => extension[name] ?? []);
  const either =
    (first: Ask, second: Ask): Ask =>
    (object: object, property: string): unknown => {
      const answer = first(object, property);
      return answer === undefined ? second(object, property) : answer;
    };
  return hooks.length === 0 ? undefined : (hooks.reduce(either) as Hook<Name>);
}

export function isPatch(prototype: object): boolean {
  return installed.some((extension: Extension): unknown => extension.isPatch?.(prototype));
}

export function entityOf(object: unknown, declared?: object): Entity | undefined {
  if (typeof object !== 'object' || object === null || installed.length === 0) return undefined;
  return firstAnswer((extension: Extension): Entity | undefined => extension.entity?.(object, declared));
}

/** The properties that `fields: 'all'` means. An ORM's bookkeeping is not among them. */
export function ownProperties(object: object): string[] {
  if (installed.length === 0) return Object.keys(object);
  return (
    firstAnswer((extension: Extension): string[] | undefined => extension.properties?.(object)) ?? Object.keys(object)
  );
}

/** The value of one of `ownProperties`. */
export function ownValue(object: object, property: string): unknown {
  const value: unknown = Reflect.get(object, property);
  if (value !== undefined) return value;
  return firstAnswer((extension: Extension): unknown => extension.unlisted?.(object, property));
}

export function extendedMembers(members: Member[], prototype: object): Member[] {
  return extensions.reduce(
    (found: Member[], extension: Extension): Member[] => extension.members?.(found, prototype) ?? found,
    members,
  );
}
