// Gives a mapped type the code of its sources. What cannot work there throws a DefinitionError when it is reached.

import { Unworkable } from '../../codec/read/refusal.js';
import { defineOwn } from '../../codec/rules/entries.js';
import { className } from '../../registry/declarations/instances.js';
import { isDeclared } from '../../registry/declarations/store.js';
import { registeredReader, registeredWriter } from '../../registry/dispatch/custom.js';
import { writeHookOf } from '../../registry/dispatch/rules.js';
import { MARKS } from '../../registry/support/marks.js';
import { descriptorOf, prototypeChain } from '../../registry/support/prototypes.js';
import type { Mapping } from './state.js';

export type Method = (this: object, ...args: unknown[]) => unknown;

export function unworkable({ from, to }: Mapping, what: string, reason: string): Unworkable {
  return new Unworkable(`${className(to)} cannot keep ${what} of ${className(from)}: ${reason}`);
}

export function isTypeError(error: unknown): error is TypeError {
  return (error as Partial<Error> | null | undefined)?.name === 'TypeError';
}

/** How engines and compilers say that an object lacks a private member or a method. */
const NOT_AN_INSTANCE = /private (member|field|method|#)|must be an instance of class|^this\.\S+ is not a function/i;

/** By each function that `reporting` has made: the one that the user wrote. */
const originals = new WeakMap<object, Method>();

function originalOf(code: Method | undefined): Method | undefined {
  return code && (originals.get(code) ?? code);
}

/** Without this, the failure of a setter or of `afterRead` would be blamed on the request. */
export function reporting(mapping: Mapping, what: string, code: Method): Method {
  function reported(this: object, ...args: unknown[]): unknown {
    try {
      return code.apply(this, args);
    } catch (error) {
      if (!isTypeError(error) || !NOT_AN_INSTANCE.test(error.message)) throw error;
      throw unworkable(mapping, what, 'it needs a real instance. Extend that class, or declare a separate one.');
    }
  }
  originals.set(reported, originalOf(code) as Method);
  return Object.defineProperty(reported, 'name', { value: code.name });
}

/** A method or an accessor. */
export function copyMember(mapping: Mapping, property: string | symbol, given: PropertyDescriptor): void {
  const [known, what] = [Object.getOwnPropertyDescriptor(mapping.to, property), `the member ${String(property)}`];
  const parts = (['get', 'set', 'value'] as const).filter((part: keyof PropertyDescriptor): unknown => given[part]);
  const differs = (part: 'get' | 'set' | 'value'): boolean => originalOf(known?.[part]) !== originalOf(given[part]);
  const clash = (): never => {
    throw unworkable(mapping, what, 'another source has one too. Leave one out, or define it in the subclass.');
  };
  const isClash = known !== undefined && parts.some(differs);
  const descriptor = { ...given, configurable: true };
  for (const part of parts) {
    if (typeof given[part] === 'function') descriptor[part] = isClash ? clash : reporting(mapping, what, given[part]);
  }
  // What one source keeps from being read or written stays so.
  if (isClash && known.get === undefined) delete descriptor.get;
  if (isClash && known.set === undefined) delete descriptor.set;
  if (known === undefined || isClash) Object.defineProperty(mapping.to, property, descriptor);
}

/** The class and its bases, short of a library's model class, by whose methods the mapped type would pass for a model. */
function ownLinks(prototype: object): object[] {
  const chain = prototypeChain(prototype).slice(0, -1);
  const isModel = (link: object, at: number): boolean => at > 0 && Object.hasOwn(link, 'toJSON') && !isDeclared(link);
  return chain.some(isModel) ? chain.slice(0, chain.findIndex(isModel)) : chain;
}

/** A setter that lets a subclass have a field of this name. */
function shadowing(name: string): Method {
  function set(this: object, value: unknown): void {
    defineOwn(this, name, value);
  }
  // Two of these are no clash.
  originals.set(set, shadowing as Method);
  return set;
}

const NO_HELPER = /^(toJSON|then|(append|marshal|unmarshal)(R?JSON|Text))$/;

/** The methods and accessors that are no fields, for the source's other code to call. */
export function copyHelpers(mapping: Mapping, isField: (property: string) => boolean): void {
  const { from } = mapping;
  for (const name of new Set(ownLinks(from).flatMap(Object.getOwnPropertyNames))) {
    if (name in Object.prototype || name === MARKS || NO_HELPER.test(name) || isField(name)) continue;
    const descriptor = descriptorOf(from, name) as PropertyDescriptor;
    // Input reaches any setter of a class with no declared fields.
    if (!('value' in descriptor) && !isDeclared(from)) continue;
    copyMember(mapping, name, descriptor);
    if (descriptor.get === undefined || descriptor.set !== undefined) continue;
    Object.defineProperty(mapping.to, name, { set: shadowing(name) });
  }
}

/**
 * A hook or a codec writes or reads a whole instance of its class. Each hook of the mapped type is a getter, since a codec
 * may be registered later, and a subclass's own hook takes its place.
 */
export function refuseOwnForms(mappings: readonly Mapping[]): void {
  const [{ to, from: first }] = mappings;
  const hasToJSON = (from: object): boolean => Object.hasOwn(from, 'toJSON') && !isDeclared(from);
  if (mappings.length === 1 && hasToJSON(first))
    copyMember(mappings[0], 'toJSON', descriptorOf(first, 'toJSON') as PropertyDescriptor);
  const hasForm: Record<string, (from: object) => unknown> = {
    marshalJSON: (from: object): unknown =>
      registeredWriter(from) ?? writeHookOf(from) ?? (mappings.length > 1 && hasToJSON(from) && !isDeclared(to)),
    unmarshalJSON: (from: object): unknown => registeredReader(from) ?? Reflect.get(from, 'unmarshalJSON'),
  };
  for (const [hook, isOwn] of Object.entries(hasForm)) {
    const get = (): unknown => {
      const mapping = mappings.find(({ from }: Mapping): unknown => isOwn(from));
      if (mapping === undefined) return undefined;
      return (): never => {
        throw unworkable(mapping, 'the hook or codec', `it is for whole instances. Give the subclass its own ${hook}.`);
      };
    };
    Object.defineProperty(to, hook, { get, set: shadowing(hook), configurable: true });
  }
}
