// Whether a value is still what `JSON.parse` made of a document. One walk over both tells, and makes neither again.

import { attempt } from '../../registry/attempt.js';
import { ANY } from '../../registry/built-ins.js';
import { enter, next, peekKind, readKey } from '../../wire/input/structure.js';
import { CLOSE_BRACE, CLOSE_BRACKET } from '../../wire/text/ascii.js';
import { type JsonData, NO_OPTIONS, planFor, readData } from '../calls/read-call.js';
import type { Reader } from '../read/reader.js';
import { readScalar } from '../read/values.js';

const { hasOwnProperty: hasOwn } = Object.prototype;
const DIFFERS = Symbol('differs');

function hasItems(reader: Reader, items: unknown[]): boolean {
  let index = 0;
  for (let more = enter(reader, CLOSE_BRACKET); more; more = next(reader, CLOSE_BRACKET)) {
    if (!isNext(reader, items[index++])) return false;
  }
  return index === items.length;
}

function hasEntries(reader: Reader, object: Record<string, unknown>): boolean {
  let more = enter(reader, CLOSE_BRACE);
  for (const key in object) {
    if (!more || !hasOwn.call(object, key) || readKey(reader) !== key || !isNext(reader, object[key])) return false;
    more = next(reader, CLOSE_BRACE);
  }
  return !more;
}

function isNext(reader: Reader, value: unknown): boolean {
  const kind = peekKind(reader);
  if (kind !== 'object' && kind !== 'array') return readScalar(reader, kind) === value;
  if (typeof value !== 'object' || value === null || 'toJSON' in value) return false;
  if (Array.isArray(value)) return kind === 'array' && hasItems(reader, value);
  return kind === 'object' && value.constructor === Object && hasEntries(reader, value as never);
}

/** False does not prove a change: `JSON.parse` drops repeated keys, and puts those first that are indexes. */
export function isParsedFrom(value: unknown, json: JsonData): boolean {
  const decode = (reader: Reader): boolean => {
    if (!isNext(reader, value)) throw DIFFERS;
    return true;
  };
  return (
    attempt((): unknown => readData(json, NO_OPTIONS, { type: ANY, decode, plan: planFor(NO_OPTIONS, false) })) === true
  );
}
