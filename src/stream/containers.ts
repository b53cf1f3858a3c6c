// The two containers that are handed out piece by piece: an array by `items()`, and an object by `entries()`.

import { type Reading, readingOf } from '../codec/calls/read-call.js';
import type { ReadPlan } from '../codec/read/contract.js';
import { duplicateKey } from '../codec/read/problems.js';
import type { Reader } from '../codec/read/reader.js';
import { recordNode, type TypeNode } from '../registry/types/type-node.js';
import { skipValue } from '../wire/input/structure.js';
import { CLOSE_BRACE, CLOSE_BRACKET, OPEN_BRACE, OPEN_BRACKET } from '../wire/text/ascii.js';
import type { Container, Cursor, Steps } from './cursor.js';
import { enterEntry, innerValue } from './object-walk.js';
import { SeenKeys } from './seen-keys.js';

export const ARRAY: Container = {
  kind: 'array',
  method: 'items',
  opener: OPEN_BRACKET,

  *values(cursor: Cursor): Steps {
    const depth = cursor.path.length;
    for (let index = 0, more = true; more; index++) {
      cursor.path[depth] = index;
      yield cursor.readyLength() || (yield* innerValue(cursor));
      more = cursor.takeComma() || (yield* cursor.nextEntry(CLOSE_BRACKET));
    }
    cursor.path.pop();
  },

  reading(_: Cursor, type: TypeNode, depth: number, plan: ReadPlan): Reading {
    return { ...readingOf(type, plan), depth: depth + 1 };
  },
};

export const OBJECT: Container = {
  kind: 'object',
  method: 'entries',
  opener: OPEN_BRACE,

  *values(cursor: Cursor): Steps {
    const seen = new SeenKeys(cursor);
    for (let more = true; more; cursor.path.pop()) {
      cursor.isKeyRefused = seen.refuses(yield* enterEntry(cursor));
      yield cursor.readyLength() || (yield* innerValue(cursor));
      more = cursor.takeComma() || (yield* cursor.nextEntry(CLOSE_BRACE));
    }
  },

  reading(cursor: Cursor, type: TypeNode, depth: number, plan: ReadPlan): Reading {
    const { decode: decodeValue } = readingOf(type, plan);
    const decode = (reader: Reader): unknown => [
      cursor.path.at(-1),
      cursor.isKeyRefused ? refuseEntry(reader) : decodeValue(reader),
    ];
    // A key is data, so an error shows it only where it would show the key of a record.
    return { type: recordNode(type), decode, plan, depth };
  },
};

function refuseEntry(reader: Reader): undefined {
  const start = reader.pos;
  skipValue(reader);
  return duplicateKey(reader, start);
}
