// Which rule writes the instances of a class, and which reads them. The first that applies wins.

import { MAX_NUMBER_LENGTH } from '../../errors/limits.js';
import { JsonNumber } from '../../values/json-number.js';
import { RawMessage } from '../../values/raw-message.js';
import { isDeclared } from '../declarations/store.js';
import { remember } from '../support/memo.js';
import { prototypeChain } from '../support/prototypes.js';
import { perRevision } from '../support/revision.js';
import { realPrototype } from '../support/stand-ins.js';
import { ANY, builtInType } from '../types/built-ins.js';
import type { ClassNode } from '../types/type-node.js';
import { registeredReader, registeredWriter } from './custom.js';
import { type Extension, firstAnswer } from './extensions.js';
import type { ReadHook, ReadRule, WriteHook, WriteRule } from './rule-contract.js';

type Methods = Partial<Record<WriteHook | 'toJSON' | ReadHook | 'then' | 'next', unknown>>;

export function writeHookOf(object: Methods): WriteHook | undefined {
  if (typeof object.appendJSON === 'function') return 'appendJSON';
  if (typeof object.marshalJSON === 'function') return 'marshalJSON';
  if (typeof object.appendText === 'function') return 'appendText';
  return typeof object.marshalText === 'function' ? 'marshalText' : undefined;
}

function builtInBase(prototype: object): object | undefined {
  return prototypeChain(prototype)
    .map(realPrototype)
    .find((link: object): boolean => builtInType(link, ANY) !== undefined);
}

/** These have content that own properties do not show, so writing them as `{}` would lose it. */
function whyUnsupported(prototype: Methods): string | undefined {
  if (typeof prototype.then === 'function') return 'Await it first.';
  const isIterator = Symbol.iterator in prototype || Symbol.asyncIterator in prototype;
  if (isIterator && typeof prototype.next === 'function') return 'Collect it into an array, or use encodeArray.';
  const tag: unknown = Reflect.get(prototype, Symbol.toStringTag);
  return typeof tag === 'string' && /^Weak(Map|Set|Ref)$/.test(tag) ? 'Its content cannot be listed.' : undefined;
}

/** Stands for the class of what `JSON.rawJSON` makes, which has none. */
const RAW_JSON: object = Object.create(null);
const { isRawJSON } = JSON as { isRawJSON?: (value: unknown) => boolean };

function unwrapRawJson(wrapper: object): unknown {
  const text = (wrapper as { rawJSON: string }).rawJSON;
  return /^[-\d]/.test(text) && text.length <= MAX_NUMBER_LENGTH ? new JsonNumber(text) : new RawMessage(text);
}

function findWriteRule(prototype: object): WriteRule {
  if (prototype === RAW_JSON) return { kind: 'wrapper', unwrap: unwrapRawJson };
  const registered = registeredWriter(prototype);
  if (registered !== undefined) return registered;
  // Asked before the hooks, since it throws where a second copy may have a codec that outranks them.
  const hasFields = isDeclared(prototype);
  const hook = writeHookOf(prototype);
  if (hook !== undefined) return { kind: 'hook', name: hook };
  if (hasFields) return { kind: 'fields' };
  const extended = firstAnswer((extension: Extension): WriteRule | undefined => extension.writeRule?.(prototype));
  if (extended !== undefined) return extended;
  const builtIn = builtInBase(prototype);
  if (builtIn !== undefined) return registeredWriter(builtIn) ?? { kind: 'builtIn', builtIn };
  const advice = whyUnsupported(prototype);
  if (advice !== undefined) return { kind: 'unsupported', advice };
  return typeof (prototype as Methods).toJSON === 'function' ? { kind: 'toJSON' } : { kind: 'properties' };
}

const writeRules = perRevision((): WeakMap<object, WriteRule> => new WeakMap());

export function writeRuleOf(prototype: object): WriteRule {
  return remember(writeRules(), prototype, findWriteRule);
}

/** An object with no prototype is written as a plain one. */
export function prototypeOf(value: unknown): object {
  return Object.getPrototypeOf(value) ?? (isRawJSON?.(value) ? RAW_JSON : Object.prototype);
}

/** Whether users' code writes the instances: an encoder, a codec or a hook. */
export function isCustom({ kind }: WriteRule): boolean {
  return kind === 'encoder' || kind === 'codec' || kind === 'hook';
}

/** Whether an ORM has the class, and nothing says which of its columns may be written. */
export function isUndeclaredEntity(prototype: object): boolean {
  const rule = writeRuleOf(prototype);
  return rule.kind === 'entity' || (rule.kind === 'properties' && rule.isEntity === true);
}

/** What a wrapper stands for, or else the value itself. */
export function unwrapped(value: unknown): unknown {
  const rule = typeof value === 'object' && value !== null ? writeRuleOf(prototypeOf(value)) : undefined;
  return rule?.kind === 'wrapper' ? rule.unwrap(value as object) : value;
}

/** The prototype of the built-in class that the value is written as, unless it has a rule of its own. */
export function builtInOf(value: unknown): object | undefined {
  const rule = typeof value === 'object' && value !== null ? writeRuleOf(prototypeOf(value)) : undefined;
  return rule?.kind === 'builtIn' ? rule.builtIn : undefined;
}

/** Whether the value is a direct instance of a built-in class, or one of a subclass that adds no rule. */
export function isBuiltIn(value: unknown, builtIn: object | undefined): boolean {
  if (typeof value !== 'object' || value === null || builtIn === undefined) return false;
  return prototypeOf(value) === builtIn || builtInOf(value) === builtIn;
}

/** Whether the value is an object that only its own properties describe. */
export function isPlain(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = prototypeOf(value);
  return prototype === Object.prototype || writeRuleOf(prototype).kind === 'properties';
}

const readRules = perRevision((): WeakMap<object, ReadRule> => new WeakMap());

export function readRuleOf(prototype: object, isRelaxed: boolean = false): ReadRule {
  const rule = remember(readRules(), prototype, findReadRule);
  const hasOwnHook = isRelaxed && rule.kind !== 'codec' && typeof (prototype as Methods).unmarshalRJSON === 'function';
  return hasOwnHook ? { kind: 'unmarshalRJSON' } : rule;
}

function findReadRule(prototype: object): ReadRule {
  const codec = registeredReader(prototype);
  if (codec !== undefined) return codec;
  const hasFields = isDeclared(prototype);
  if (typeof (prototype as Methods).unmarshalJSON === 'function') return { kind: 'unmarshalJSON' };
  if (typeof (prototype as Methods).unmarshalText === 'function') return { kind: 'unmarshalText' };
  if (hasFields) return { kind: 'fields' };
  return (
    firstAnswer((extension: Extension): ReadRule | undefined => extension.readRule?.(prototype)) ?? { kind: 'none' }
  );
}

/** Whether a JSON object is read into the class's fields. */
export function readsFields({ prototype, tags }: ClassNode): boolean {
  const { kind } = readRuleOf(prototype);
  return tags.length > 0 || kind === 'fields' || (kind === 'unmarshalText' && isDeclared(prototype));
}
