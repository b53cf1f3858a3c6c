import { type JsonError, JsonSyntaxError, LimitError } from '../../errors/errors.js';
import { withoutPath } from '../../errors/path.js';
import { STRING } from '../../registry/types/built-ins.js';
import { isByValue, type TypeNode, withRules } from '../../registry/types/type-node.js';
import { readString } from '../../wire/input/read-string.js';
import { closeDocument, expectKey, type JsonKind, openDocument, skipColon } from '../../wire/input/structure.js';
import type { MapBuilder } from '../rules/entries.js';
import { keyAt } from '../rules/keys.js';
import { Spare } from '../settings/pool.js';
import { brought } from './brought.js';
import type { Decode, ReadPlan } from './contract.js';
import { AS_USUAL } from './dialect.js';
import { invalid, isFull } from './problems.js';
import { Reader } from './reader.js';
import { Refusal } from './refusal.js';
import type { Mark, Run } from './run.js';

const readers = new Spare((): Reader => new Reader());

/** Reads the JSON text that a key holds. */
function decodeText(outer: Run, at: Mark, text: string, decode: Decode): unknown {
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
      throw new Refusal(at, (): JsonError => limit);
    }
    throw error instanceof Refusal ? new Refusal(at, error.explain) : error;
  } finally {
    reader.release();
    readers.give(reader);
  }
}

function kindOfText(text: string): JsonKind | undefined {
  if (text === 'null') return 'null';
  return text.startsWith('{') ? 'object' : text.startsWith('[') ? 'array' : undefined;
}

/** Nothing tells what an untyped key was, so it stays a string. */
export function typeOfKeys(declared: TypeNode): TypeNode {
  return isByValue(declared) ? withRules(STRING, declared.rules) : declared;
}

/** Gives `AS_USUAL` for a text that is no JSON of the type. Such a key is read as a scalar in quotes. */
type JsonKeyReader = (run: Run, at: Mark, text: string) => unknown;

/** Nothing for a type that has only scalars. */
export function jsonKeyReader(type: TypeNode, plan: ReadPlan): JsonKeyReader | undefined {
  const decode = plan.decoder(type, false);
  const jsonKinds = plan.wireKinds(type).filter((kind: JsonKind): boolean => /null|array|object/.test(kind));
  if (jsonKinds.length === 0) return undefined;
  return (run: Run, at: Mark, text: string): unknown => {
    if (!jsonKinds.includes(kindOfText(text) as JsonKind)) return AS_USUAL;
    // Each broken key costs an exception, and no further one would be reported.
    const key = isFull(run) ? undefined : decodeText(run, at, text, decode);
    return key === undefined ? invalid(run, at, "the JSON text of the Map's key type") : key;
  };
}

/** The key under which the Map that is being built has this one, if it does. */
export function keyIn(
  builder: MapBuilder,
  key: object,
  type: TypeNode,
  run: Run,
  plan: ReadPlan,
  sent: string,
): unknown {
  // No identity begins with a space.
  return builder.identify(key, brought.keyIdentity?.(type, key, run.context, plan) ?? ` ${sent}`);
}

/** Consumes a key and its colon. */
export function mapKeyReader(declared: TypeNode, plan: ReadPlan): (reader: Reader, builder: MapBuilder) => unknown {
  const type = typeOfKeys(declared);
  // A key is a quoted string, so the decoder of a scalar reads it in place.
  const decodeScalar = plan.decoder(type, true);
  const readJson = jsonKeyReader(type, plan);
  return (reader: Reader, builder: MapBuilder): unknown => {
    const start = reader.pos;
    expectKey(reader);
    let key = readJson === undefined ? AS_USUAL : readJson(reader, start, readString(reader));
    if (key === AS_USUAL) {
      reader.pos = start;
      key = decodeScalar(reader);
    }
    skipColon(reader);
    return typeof key === 'object' && key !== null
      ? keyIn(builder, key, declared, reader, plan, keyAt(reader, start))
      : key;
  };
}
