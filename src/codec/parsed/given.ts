// What a converter is given: data as `JSON.parse` makes it, or a `Live` for any other value.

import type { Secrecy } from '../../errors/disclosure.js';
import { type JsonError, MarshalerError } from '../../errors/errors.js';
import type { PathSegment } from '../../errors/path.js';
import { takeTrail, within } from '../../errors/trail.js';
import { registeredWriter } from '../../registry/dispatch/custom.js';
import { builtInOf, prototypeOf, readRuleOf } from '../../registry/dispatch/rules.js';
import { inherits } from '../../registry/support/prototypes.js';
import type { TypeNode } from '../../registry/types/type-node.js';
import type { JsonKind } from '../../wire/input/structure.js';
import type { ReadTable } from '../read/contract.js';
import { Refusal } from '../read/refusal.js';
import type { Run } from '../read/run.js';
import { isBareRecord, shapeOf } from '../rules/collections.js';
import type { Place } from '../rules/place.js';
import { userCodeError } from '../rules/secrecy.js';

/** The keys of an object and their values, in order. */
export interface Entries {
  readonly keys: readonly string[];
  readonly values: readonly unknown[];
  /** For a Map whose keys may be kept as they are. */
  readonly liveKeys?: readonly unknown[];
}

/** The outermost level of a value as JSON would have it. It is `undefined` where JSON has no form for the value. */
export type Form = string | number | boolean | null | readonly unknown[] | Entries | undefined;

/** A value that is no data, such as a Date, a Map or an instance. */
export class Live {
  readonly value: unknown;
  readonly form: Form;
  /** A type that takes any value may take this one as it is. Otherwise only its form may be shown. */
  readonly mayBeKept: boolean;
  /** Its text, where an encoder has written it. */
  readonly json: string | undefined;
  /** What another library's code is given as the object that was sent. */
  source: object | undefined;
  /** For a form, whose entries depend on the fields that read them. */
  readonly entriesFor?: (table: ReadTable) => Entries;

  constructor(value: unknown, form: Form, mayBeKept: boolean, json?: string) {
    this.value = value;
    this.form = form;
    this.mayBeKept = mayBeKept;
    this.json = json;
    this.source = mayBeKept ? (value as object) : undefined;
  }
}

/** What a form has sent in a shape that no type reads. */
export class Misfit extends Live {
  readonly received: JsonKind;
  readonly advice: string;

  constructor(received: JsonKind, advice: string) {
    super(undefined, undefined, false);
    this.received = received;
    this.advice = advice;
  }
}

/** A value inside an instance, and the type under which the instance has it. That type says what may be seen of it. */
export class Held {
  readonly value: unknown;
  readonly type: TypeNode;
  /** Only a field may take it. In a record or in raw JSON it would be written again. */
  readonly isWriteOnly: boolean;

  constructor(value: unknown, type: TypeNode, isWriteOnly: boolean = false) {
    this.value = value;
    this.type = type;
    this.isWriteOnly = isWriteOnly;
  }

  /** For a subclass that knows its own form. It gives data or a `Live`. */
  at?(place: Place, run: Run): unknown;
}

/** A scalar that its type writes as itself needs no wrapper. */
export function heldAs(value: unknown, type: TypeNode, isWriteOnly: boolean = false): unknown {
  const isItself =
    type.kind === typeof value && isJsonScalar(value) && registeredWriter(type.builtIn as object) === undefined;
  return value === undefined || (isItself && !isWriteOnly) ? value : new Held(value, type, isWriteOnly);
}

export function isWriteOnly(value: unknown): boolean {
  return value instanceof Held && value.isWriteOnly;
}

export function isNull(value: unknown): boolean {
  return (value instanceof Held ? value.value : value) === null;
}

export function isJsonScalar(value: unknown): boolean {
  return typeof value === 'string' || typeof value === 'boolean' || value === null || Number.isFinite(value);
}

/** In any realm. What it holds may still be live. */
export function isData(value: unknown): boolean {
  return isJsonScalar(value) || (Array.isArray(value) ? Array.isArray(prototypeOf(value)) : isBareRecord(value));
}

export function formOf(given: unknown): unknown {
  return given instanceof Live ? given.form : given;
}

export function kindOf(given: unknown): JsonKind | undefined {
  const form = formOf(given);
  if (typeof form !== 'object') return form === undefined ? undefined : (typeof form as JsonKind);
  return form === null ? 'null' : Array.isArray(form) ? 'array' : 'object';
}

/** As a parser takes it. */
export function textOf(given: unknown): string {
  const form = formOf(given);
  if (typeof form === 'string') return form;
  if (typeof form === 'object' || form === undefined) return '';
  return (given instanceof Live && given.json) || (Object.is(form, -0) ? '-0' : String(form));
}

export function jsonOfScalar(given: unknown): string {
  return kindOf(given) === 'string' ? JSON.stringify(formOf(given)) : textOf(given) || 'null';
}

/** Whether a type takes a value as it is. A class that nothing reads, such as Blob, still takes its own instances. */
export function isKeptAs(type: TypeNode, value: unknown): boolean {
  if (type.kind === 'any') return true;
  if (type.kind === 'untyped') {
    if (typeof value !== 'object') return typeof value !== 'function' && typeof value !== 'symbol';
    return builtInOf(value) !== undefined && shapeOf(value) === undefined;
  }
  const isUnread = type.kind === 'class' && type.tags.length === 0 && readRuleOf(type.prototype).kind === 'none';
  return isUnread && inherits(value as object, type.prototype);
}

export function keeps(type: TypeNode, given: unknown): given is Live {
  return given instanceof Live && given.mayBeKept && isKeptAs(type, given.value);
}

/** What to throw for a getter, a hook or a codec of the input that has failed, or for a value that cannot be written. */
export function unreadable(thrown: unknown): unknown {
  if (thrown instanceof Refusal) return thrown;
  const error = within(thrown, undefined);
  const trail = takeTrail(error);
  if (trail === undefined) return error;
  const explain = (secrecy: Secrecy): JsonError =>
    secrecy !== 'open' && error instanceof MarshalerError
      ? userCodeError('A getter, hook or codec', error, secrecy)
      : error;
  return Object.assign(new Refusal(undefined, explain), { trail });
}

/** Stands for the value of a getter that has failed. That only counts once something reads the value. */
export class Failed {
  readonly thrown: unknown;

  constructor(thrown: unknown) {
    this.thrown = thrown;
  }
}

export function propertyOf(object: object, key: PathSegment): unknown {
  try {
    return (object as Record<PathSegment, unknown>)[key];
  } catch (error) {
    return new Failed(error);
  }
}

/**
 * The keys that a type has `named` count even where the object does not list them, since generated code loads them
 * without a look at the others. `read` gives the value of a key.
 */
export function entriesIn(
  given: unknown,
  named: readonly string[] = [],
  read: typeof propertyOf = propertyOf,
): Entries {
  if (given instanceof Live) return given.form as Entries;
  const keys = Object.keys(given as object);
  const values = keys.map((key: string): unknown => read(given as object, key));
  for (const key of named) {
    const isUnlisted = !keys.includes(key) && (!(key in Object.prototype) || Object.hasOwn(given as object, key));
    const value = isUnlisted ? read(given as object, key) : undefined;
    if (value === undefined) continue;
    keys.push(key);
    values.push(value);
  }
  return { keys, values };
}
