// Values as they were sent, for another library's code.

import { enter, next, peekKind, readKey } from '../../wire/input/structure.js';
import { CLOSE_BRACE } from '../../wire/text/ascii.js';
import { addEntry } from '../rules/entries.js';
import { readBigIntegerOr } from './big-integers.js';
import { readItems } from './items.js';
import type { Reader } from './reader.js';
import { readRawNumber, readScalar } from './values.js';

/** Each object is parsed once, although every level of a nested document may ask for all that it holds. */
export function readRawObject(reader: Reader): object {
  const start = reader.pos;
  reader.rawObjects ??= new Map();
  const known = reader.rawObjects.get(start);
  if (known !== undefined) {
    reader.pos = known[1];
    return known[0];
  }
  const object = {};
  for (let more = enter(reader, CLOSE_BRACE); more; more = next(reader, CLOSE_BRACE)) {
    addEntry(object, readKey(reader), readRawValue(reader));
  }
  reader.rawObjects.set(start, [object, reader.pos]);
  return object;
}

/** As `JSON.parse` gives it, but an integer that would be rounded is a bigint. */
export function readRawValue(reader: Reader): unknown {
  const kind = peekKind(reader);
  if (kind === 'object') return readRawObject(reader);
  if (kind === 'array') return readItems(reader, readRawValue);
  if (kind !== 'number') return readScalar(reader, kind);
  return reader.bigIntegers ? readBigIntegerOr(reader, readRawNumber) : readRawNumber(reader);
}
