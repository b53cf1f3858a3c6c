import { JsonSyntaxError, LimitError } from '../../errors/errors.js';
import { withoutPath } from '../../errors/path.js';
import type { View } from '../../registry/fields/view.js';
import { STRING } from '../../registry/types/built-ins.js';
import { isByValue, type TypeNode, withRules } from '../../registry/types/type-node.js';
import { placedAt } from '../../wire/input/locate.js';
import { readString } from '../../wire/input/read-string.js';
import { closeDocument, expectKey, type JsonKind, openDocument, skipColon } from '../../wire/input/structure.js';
import type { MapBuilder } from '../rules/entries.js';
import { keyAt } from '../rules/keys.js';
import { Spare } from '../settings/pool.js';
import type { Decode, ReadPlan } from './contract.js';
import { invalid, isFull } from './problems.js';
import { Reader } from './reader.js';
import { Refusal } from './refusal.js';

/** Gives the text that a key of a Map is written as, if it can be written. */
type KeyText = (type: TypeNode, key: unknown, context: unknown, view: View) => string | undefined;

let keyText: KeyText | undefined;

/** Whatever makes a Map type with typed keys calls this. An import would bring the writer into every bundle. */
export function knowKeysBy(given: KeyText): void {
  keyText = given;
}

const readers = new Spare((): Reader => new Reader());

/** Reads the JSON text that a key holds. */
function decodeText(outer: Reader, start: number, text: string, decode: Decode): unknown {
  const reader = readers.take().follow(outer);
  try {
    reader.load(text, Infinity);
    openDocument(reader);
    const value = decode(reader);
    closeDocument(reader);
    return reader.problems.length === 0 ? value : undefined;
  } catch (error) {
    if (error instanceof JsonSyntaxError) return undefined;
    // Its path leads through the key's own text, of which the outer document knows nothing.
    if (error instanceof LimitError && error.path !== undefined) {
      const limit = new LimitError(error.code, withoutPath(error.path, error.message));
      throw placedAt(limit, outer, start);
    }
    throw error instanceof Refusal ? new Refusal(start, error.explain) : error;
  } finally {
    reader.release();
    readers.give(reader);
  }
}

function kindOfText(text: string): JsonKind | undefined {
  if (text === 'null') return 'null';
  return text.startsWith('{') ? 'object' : text.startsWith('[') ? 'array' : undefined;
}

/** Consumes a key and its colon. Nothing tells what an untyped key was, so it stays a string. */
function mapKeyDecoder(declared: TypeNode, plan: ReadPlan): Decode {
  const type = isByValue(declared) ? withRules(STRING, declared.rules) : declared;
  // A key is a quoted string, so the decoder of a scalar reads it in place.
  const decodeScalar = plan.decoder(type, true);
  const decodeJson = plan.decoder(type, false);
  const jsonKinds = plan.wireKinds(type).filter((kind: JsonKind): boolean => /null|array|object/.test(kind));
  const decodeEither = (reader: Reader): unknown => {
    const start = reader.pos;
    const text = readString(reader);
    if (jsonKinds.includes(kindOfText(text) as JsonKind)) {
      // Each broken key costs an exception, and no further one would be reported.
      const key = isFull(reader) ? undefined : decodeText(reader, start, text, decodeJson);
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

/** Consumes a key and its colon, and gives the key under which the Map that is being built has it, if it does. */
export function mapKeyReader(type: TypeNode, plan: ReadPlan): (reader: Reader, builder: MapBuilder) => unknown {
  const decode = mapKeyDecoder(type, plan);
  return (reader: Reader, builder: MapBuilder): unknown => {
    const start = reader.pos;
    const key = decode(reader);
    if (reader.live?.has(start)) return reader.live.get(start);
    if (typeof key !== 'object' || key === null) return key;
    return builder.identify(key, keyText?.(type, key, reader.context, plan.view) ?? keyAt(reader, start));
  };
}
