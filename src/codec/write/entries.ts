// The entries of arrays and objects, and what happens to one whose encoder writes nothing.

import { describeValue } from '../../errors/describe.js';
import { UnsupportedTypeError } from '../../errors/errors.js';
import { aboutValue } from '../../errors/trail.js';
import { builtInOf, isUndeclaredEntity, prototypeOf, unwrapped } from '../../registry/dispatch/rules.js';
import { RawMessage } from '../../values/raw-message.js';
import { startEntry, writeByte, writeNull } from '../../wire/output/output.js';
import { writeString } from '../../wire/output/write-string.js';
import { COLON, SPACE } from '../../wire/text/ascii.js';
import { actsAsRecord, isEmptyCollection } from '../rules/collections.js';
import { isPretty } from '../settings/flags.js';
import { forValue } from '../settings/passing.js';
import type { Encode } from './contract.js';
import type { WriteState } from './state.js';

export function unsupported(value: unknown, advice: string): UnsupportedTypeError {
  return aboutValue(new UnsupportedTypeError(`JSON cannot hold ${describeValue(value)}. ${advice}`));
}

export function refuseCode(value: unknown): void {
  if (typeof value === 'function' || typeof value === 'symbol') throw unsupported(value, 'Give data in its place.');
}

export function refuseEntity(value: unknown): never {
  const problem = `Nothing says which columns of ${describeValue(value)} may be written.`;
  throw aboutValue(
    new UnsupportedTypeError(`${problem} Declare them with @Json, or name a class that does as the type.`),
  );
}

/** For an object whose own properties are about to be written. */
export function checkIsNoEntity(object: object): void {
  if (object.constructor !== Object && isUndeclaredEntity(prototypeOf(object))) refuseEntity(object);
}

/** Such as the query of an ORM, which is a plain object until it is awaited. */
export function refuseThenable(value: object): object {
  if (typeof (value as { then?: unknown }).then !== 'function') return value;
  throw unsupported(value, 'It has a then method, like a Promise. Await it first.');
}

/** What `omitEmpty` leaves out. An object counts as a record only where no class describes it. */
export function isEmpty(value: unknown, mayBeRecord: boolean): boolean {
  if (typeof value !== 'object') return value === '' || value === 0 || value === false || value === 0n;
  if (value === null) return true;
  if (Array.isArray(value)) return value.length === 0;
  if (value instanceof RawMessage) return value.data.length === 0;
  if (actsAsRecord(value)) return mayBeRecord && Object.keys(value).length === 0;
  const inner = unwrapped(value);
  if (inner !== value) return isEmpty(inner, mayBeRecord);
  if (builtInOf(value) === undefined) return mayBeRecord && isEmptyCollection(value);
  const { size, byteLength } = value as { size?: unknown; byteLength?: unknown };
  return (size ?? byteLength) === 0;
}

/** An item keeps its place as `null`, unless it is a back-reference. */
export function writeItem(writer: WriteState, encode: Encode, item: unknown, pretty: boolean): void {
  const start = writer.mark;
  startEntry(writer, pretty);
  const valueStart = writer.mark;
  writer.metBackReference = false;
  if (item !== undefined) forValue(encode, writer, item)(writer, item);
  if (writer.mark !== valueStart) return;
  if (writer.metBackReference) writer.mark = start;
  else writeNull(writer);
}

/** An entry of a record, a Map or a plain object. */
export function writeEntry(writer: WriteState, key: string, encode: Encode, value: unknown, flags: number): void {
  if (value === undefined) return;
  const start = writer.mark;
  const pretty = isPretty(flags);
  startEntry(writer, pretty);
  writeString(writer, key, flags);
  writeByte(writer, COLON);
  if (pretty) writeByte(writer, SPACE);
  const valueStart = writer.mark;
  forValue(encode, writer, value)(writer, value);
  if (writer.mark === valueStart) writer.mark = start;
}
