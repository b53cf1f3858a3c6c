// The key of an entity says which row it is. Input never changes that of a stored one, nor what a `save` would
// not store.

import type { Advice } from '../../errors/issue.js';
import type { Entity, PrimaryKey } from '../../registry/dispatch/entities.js';
import { entityOf, isExtendedBy } from '../../registry/dispatch/extensions.js';
import { unwrapped } from '../../registry/dispatch/rules.js';
import { viewOf } from '../../registry/fields/view.js';
import { remember } from '../../registry/support/memo.js';
import { arrayNode, type TypeNode } from '../../registry/types/type-node.js';
import { skipAndNote } from '../../wire/input/look-ahead.js';
import { builtInTag } from '../../wire/text/platform.js';
import { writtenKeyText } from '../calls/key-text.js';
import type { Decode } from '../read/contract.js';
import { report, UNSAVABLE } from '../read/problems.js';
import type { Reader } from '../read/reader.js';

/** Whether the value is a key itself, such as a number or an ObjectId, and no object that has one. */
export function isBareKey(value: unknown): boolean {
  const inner = unwrapped(value);
  return typeof inner !== 'object' || inner === null || builtInTag(inner) !== 'Object';
}

/** The parts of the key of an entity, or of a bare key. */
export function keyValues(held: unknown, key: PrimaryKey): unknown[] {
  if (isBareKey(held)) return [held];
  return key.map(([property]: readonly string[]): unknown => Reflect.get(held as object, property));
}

const serials = new WeakMap<object, number>();
let serialCount = 0;

/** For a key that is an object. One that shows nothing of its content equals only itself. */
function objectText(value: object): string {
  const key = entityOf(value)?.key;
  const content = key === undefined ? Object.values(value) : keyValues(value, key);
  const text = typeof value.toString === 'function' ? String(value) : '';
  const isOpaque = content.length === 0 && (text === '' || text.startsWith('[object '));
  if (isOpaque) return `#${remember(serials, value, (): number => ++serialCount)}`;
  return JSON.stringify([key === undefined && text, ...content.map(textOf)]);
}

/** Drivers and types give one key in several forms, such as `'1'` and `1n`. */
function textOf(part: unknown): string {
  const value = unwrapped(part);
  if (!isBareKey(value)) return objectText(value as object);
  if (builtInTag(value) === 'Date') return String(Number(value));
  return value instanceof Uint8Array ? value.join() : String(value);
}

export function keyText(values: readonly unknown[]): string {
  return JSON.stringify(values.map(textOf));
}

export function isKeyOf({ key }: Entity, property: string): boolean {
  return key.some((properties: readonly string[]): boolean => properties.includes(property));
}

export function unsavable(reader: Reader, at: number, expected: string, received: string, advice: Advice): undefined {
  return report(reader, { cause: UNSAVABLE, at, expected, received }, advice);
}

const OTHER_KEY =
  'Another key means another entity, whose row would get the values of this one. Send the same key, or none.';

/** For a part of a stored entity's key. It gives nothing to set, and reports any value but the present one. */
export function sameKeyDecoder(decode: Decode, present: () => unknown): Decode {
  return (reader: Reader): undefined => {
    const offset = reader.pos;
    const value = decode(reader);
    if (value === undefined || keyText([value]) === keyText([present()])) return undefined;
    return unsavable(reader, offset, 'the key that the entity has', 'another key', OTHER_KEY);
  };
}

/** For the subject of each call: where its last `writeOnly` value starts and ends. */
const secrets = new WeakMap<object, readonly [start: number, end: number]>();

function isInSecret({ subject, pos }: Reader): boolean {
  const [start, end] = secrets.get(subject as object) ?? [0, 0];
  return pos >= start && pos < end;
}

/** For the next value, which is `writeOnly`. Accepting it, or a part of it, as unchanged would confirm a guess. */
export function noteSecret(reader: Reader): void {
  if (!isExtendedBy('entity') || isInSecret(reader)) return;
  const start = reader.pos;
  skipAndNote(reader);
  secrets.set(reader.subject as object, [start, reader.pos]);
  reader.pos = start;
}

/** Values are compared as they are written, which evens out the forms of drivers and tells nothing that is hidden. */
function isWrittenAlike({ context, options = {} }: Reader, type: TypeNode, sent: unknown, present: unknown): boolean {
  // In a list, a string keeps its quotes.
  const written = (value: unknown): string | undefined =>
    value === undefined ? undefined : writtenKeyText(arrayNode(type), [value], context, viewOf(options));
  const text = written(present);
  return text !== undefined && text === written(sent);
}

/** Gives nothing to set for a value that has a refusal, and reports it unless it is the present one. */
export function storableDecoder(
  decode: Decode,
  type: TypeNode,
  present: () => unknown,
  refusalOf: (value: unknown) => string | undefined,
): Decode {
  return (reader: Reader): unknown => {
    const [offset, problemCount, isSecret] = [reader.pos, reader.problems.length, isInSecret(reader)];
    const value = decode(reader);
    if (value === undefined || reader.problems.length > problemCount) return undefined;
    const refusal = refusalOf(value);
    if (refusal === undefined) return value;
    if (!isSecret && isWrittenAlike(reader, type, value, present())) return undefined;
    return unsavable(reader, offset, 'a value that can be saved', 'another value', refusal);
  };
}
