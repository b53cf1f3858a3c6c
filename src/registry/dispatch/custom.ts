// Encoders and codecs that users registered for a class.

import { describeValue } from '../../errors/describe.js';
import { DefinitionError } from '../../errors/errors.js';
import { checkCodec, codecNode } from '../declared-types/codec.js';
import { TOP_LEVEL } from '../declared-types/resolve-type.js';
import { markForm } from '../support/marks.js';
import { prototypeChain } from '../support/prototypes.js';
import { invalidate, perRevision } from '../support/revision.js';
import { realPrototype } from '../support/stand-ins.js';
import { ANY, builtInType } from '../types/built-ins.js';
import type { CodecNode } from '../types/type-node.js';

export interface RegisteredEncoder {
  readonly kind: 'encoder';
  /** Called at compile time. What it returns is the codec layer's business. */
  readonly factory: (flags: number) => unknown;
  readonly isChecked: boolean;
}

export interface RegisteredCodec {
  readonly kind: 'codec';
  /** The prototype that it was registered for. */
  readonly owner: object;
  /** A function, because the wire type may be a class that is defined later. */
  readonly node: () => CodecNode;
}

// An encoder that comes after a codec replaces its writing half only.
const forWriting = new WeakMap<object, RegisteredEncoder | RegisteredCodec>();
const forReading = new WeakMap<object, RegisteredCodec>();

function prototypeToCustomize(type: unknown): object {
  const prototype: unknown = typeof type === 'function' ? type.prototype : undefined;
  if (prototype === undefined) throw new DefinitionError(`Expected a class, but got ${describeValue(type)}.`);
  if (prototype === Object.prototype) throw new DefinitionError('Object is the base of everything. Name a class.');
  const real = realPrototype(prototype as object);
  return builtInType(real, ANY) === undefined ? (prototype as object) : real;
}

/** All copies of classwire share the built-in classes, and each has a rule for them. */
function setWriter(prototype: object, writer: RegisteredEncoder | RegisteredCodec): void {
  if (builtInType(prototype, ANY) === undefined) markForm(prototype);
  forWriting.set(prototype, writer);
}

export function registerEncoder(type: unknown, factory: (flags: number) => unknown, isChecked: boolean): void {
  if (typeof factory !== 'function') throw new DefinitionError('An encoder is (flags) => (dst, value) => { … }.');
  setWriter(prototypeToCustomize(type), { kind: 'encoder', factory, isChecked });
  invalidate();
}

/** Leaves the writing of the class as it is. */
export function registerReadingCodec(type: unknown, codec: unknown): RegisteredCodec {
  checkCodec(codec);
  const owner = prototypeToCustomize(type);
  const entry: RegisteredCodec = {
    kind: 'codec',
    owner,
    node: perRevision((): CodecNode => codecNode(codec, TOP_LEVEL)),
  };
  forReading.set(owner, entry);
  invalidate();
  return entry;
}

export function registerCodec(type: unknown, codec: unknown): void {
  const entry = registerReadingCodec(type, codec);
  setWriter(entry.owner, entry);
}

function nearest<T>(table: WeakMap<object, T>, prototype: object | undefined): T | undefined {
  const owner = prototypeChain(prototype ?? null).find((link: object): boolean => table.has(link));
  return owner && table.get(owner);
}

/** What was registered last for the class, or else for its nearest base. */
export function registeredWriter(prototype: object | undefined): RegisteredEncoder | RegisteredCodec | undefined {
  return nearest(forWriting, prototype);
}

export function registeredReader(prototype: object | undefined): RegisteredCodec | undefined {
  return nearest(forReading, prototype);
}
