// What a value is to become.

import type { TypeHelpOptions, TypeMetadata } from 'class-transformer';
import { prototypeOf } from '../../registry/dispatch/rules.js';
import { attempt } from '../../registry/support/attempt.js';
import type { TypeSpec } from '../../registry/types/type-spec.js';
import { isoDateOf } from '../../wire/dates/iso-date.js';
import { NodeBuffer } from '../../wire/text/node-buffer.js';
import { type Direction, TO_INSTANCE, TO_PLAIN } from './metadata.js';

/** A discriminator's key, which is taken from the value or added to it. class-transformer changes its input for that. */
export interface TagEdit {
  readonly key: string;
  /** Absent where the key is taken away. */
  readonly value?: string;
}

export interface Target {
  /** A class, or one of `String`, `Number`, `Boolean`, `Date` and `Buffer`. */
  readonly type?: unknown;
  /** For an array whose items each name their own class. */
  readonly itemsBy?: TypeMetadata;
  /** The class that an array is read into. */
  readonly listType?: unknown;
  readonly isMap?: boolean;
  readonly tag?: TagEdit;
}

export const NO_TARGET: Target = {};

export type Bag = Record<string, unknown>;

export function isObject(value: unknown): value is Bag {
  return typeof value === 'object' && value !== null;
}

/** By its prototype, since a `constructor` key is just data. */
export function classOf(value: object): unknown {
  const type =
    value.constructor === Object || Object.hasOwn(value, 'constructor')
      ? prototypeOf(value).constructor
      : value.constructor;
  return type === Object || type === Array ? undefined : type;
}

export function hasDiscriminator({ options }: TypeMetadata): boolean {
  return Boolean(options?.discriminator?.property && options.discriminator.subTypes);
}

export type Subtype = { name: string; value: TypeSpec };
export type Discriminator = { property: string; subTypes: Subtype[] };

/** Picks a class by the discriminator. `base` is the type that `@Type` itself gives. */
export function discriminated({ options }: TypeMetadata, value: unknown, base: unknown, direction: Direction): Target {
  const { property: key, subTypes } = options.discriminator as Discriminator;
  if (!isObject(value)) return direction === TO_INSTANCE ? { type: base } : NO_TARGET;
  if (direction === TO_INSTANCE) {
    const member = subTypes.find(({ name }: Subtype): boolean => name === value[key]);
    return { type: member?.value ?? base, tag: options.keepDiscriminatorProperty ? undefined : { key } };
  }
  const type = classOf(value);
  if (direction !== TO_PLAIN) return { type };
  const member = subTypes.find((candidate: Subtype): boolean => candidate.value === value.constructor);
  if (member !== undefined) return { tag: { key, value: member.name } };
  throw new TypeError(`No subtype of the discriminator "${key}" has the class of this value. Add it to subTypes.`);
}

export function keysWithTag(keys: readonly string[], tag: TagEdit | undefined): readonly string[] {
  if (tag === undefined) return keys;
  if (tag.value === undefined) return keys.filter((key: string): boolean => key !== tag.key);
  return keys.includes(tag.key) ? keys : [...keys, tag.key];
}

export const NOT_SCALAR = Symbol('not a scalar');

/** An object that only claims a length would have `Buffer.from` allocate that much. */
function toBuffer(value: unknown): unknown {
  const isBinary = ArrayBuffer.isView(value) || value instanceof ArrayBuffer;
  const isSerialized = isObject(value) && value.type === 'Buffer' && !('length' in value) && Array.isArray(value.data);
  if (typeof value === 'string' || isBinary || isSerialized) return NodeBuffer?.from(value as ArrayBuffer);
  throw new TypeError('A Buffer is made from a string or from bytes.');
}

/** The conversions that `@Type` asks for, and copies of dates and buffers. */
export function convertScalar(value: unknown, type: unknown): unknown {
  if (type === String || type === Number || type === Boolean) return (type as (value: unknown) => unknown)(value);
  if (value instanceof Date) return new Date(value.valueOf());
  if (type === Date) return new Date((typeof value === 'string' && isoDateOf(value)) || (value as string));
  const isBuffer =
    NodeBuffer !== undefined && (type === NodeBuffer || value instanceof (NodeBuffer as never as typeof Object));
  return isBuffer ? toBuffer(value) : NOT_SCALAR;
}

/** Whether the function of a `@Type` chooses the class by the object. Many take an argument and never look at it. */
export function choosesByObject({ typeFunction, propertyName: property }: TypeMetadata): boolean {
  let hasLooked = false;
  const look = (): object => {
    hasLooked = true;
    return {};
  };
  const help = Object.defineProperties({ property }, { object: { get: look }, newObject: { get: look } });
  if (typeFunction?.length) attempt((): unknown => typeFunction(help as TypeHelpOptions));
  return hasLooked;
}
