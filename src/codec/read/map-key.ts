import { JsonSyntaxError } from '../../errors/errors.js';
import { STRING } from '../../registry/built-ins.js';
import type { TypeNode } from '../../registry/type-node.js';
import { readString } from '../../wire/read-string.js';
import { closeDocument, expectKey, type JsonKind, openDocument, skipColon } from '../../wire/structure.js';
import type { Decode, ReadPlan } from '../contracts.js';
import { Spare } from '../pool.js';
import { invalid, isFull } from './problems.js';
import { Reader } from './reader.js';

const readers = new Spare((): Reader => new Reader());

/** Reads the JSON text that a key holds. */
function decodeText(outer: Reader, text: string, decode: Decode): unknown {
  const reader = readers.take().follow(outer);
  try {
    reader.load(text, Infinity);
    openDocument(reader);
    const value = decode(reader);
    closeDocument(reader);
    return reader.problems.length === 0 ? value : undefined;
  } catch (error) {
    if (error instanceof JsonSyntaxError) return undefined;
    throw error;
  } finally {
    reader.context = undefined;
    readers.give(reader);
  }
}

function kindOfText(text: string): JsonKind | undefined {
  if (text === 'null') return 'null';
  return text.startsWith('{') ? 'object' : text.startsWith('[') ? 'array' : undefined;
}

/** Consumes a key and its colon. Nothing tells what an untyped key was, so it stays a string. */
export function mapKeyDecoder(declared: TypeNode, plan: ReadPlan): Decode {
  const type = declared.kind === 'any' || declared.kind === 'untyped' ? STRING : declared;
  // A key is a quoted string, so the decoder of a scalar reads it in place.
  const decodeScalar = plan.decoder(type, true);
  const decodeJson = plan.decoder(type, false);
  const jsonKinds = plan.wireKinds(type).filter((kind: JsonKind): boolean => /null|array|object/.test(kind));
  const decodeEither = (reader: Reader): unknown => {
    const start = reader.pos;
    const text = readString(reader);
    if (jsonKinds.includes(kindOfText(text) as JsonKind)) {
      // Each broken key costs an exception, and no further one would be reported.
      const key = isFull(reader) ? undefined : decodeText(reader, text, decodeJson);
      return key === undefined ? invalid(reader, start, "the JSON text of the Map's key type") : key;
    }
    reader.pos = start;
    return decodeScalar(reader);
  };
  const decode = jsonKinds.length === 0 ? decodeScalar : decodeEither;
  return (reader: Reader): unknown => {
    expectKey(reader);
    const key = decode(reader);
    skipColon(reader);
    return key;
  };
}
