import { addEntry } from '../../codec/rules/entries.js';
import type { Entity, Reference } from '../../registry/dispatch/entities.js';
import { addExtension, type Extension } from '../../registry/dispatch/extensions.js';
import type { WriteRule } from '../../registry/dispatch/rule-contract.js';
import { bsonReadRule, bsonWriteRule, isObjectId } from './bson.js';
import {
  DOCUMENT_KEY,
  type Document,
  documentEntity,
  isDocument,
  isMap,
  type MongooseMap,
  mapEntity,
} from './mongoose-documents.js';
import { storedAndOwn, UNDECLARED_ENTITY } from './recognize.js';

/** Has what is stored, as the getters show it. A virtual is only there for a class that names it. */
function livePaths(wrapper: object): unknown {
  const nested = wrapper as Document;
  const stored = nested.$__get();
  if (typeof stored !== 'object' || stored === null) return stored;
  const paths: Record<string, unknown> = {};
  const inSchema = Object.keys(nested);
  for (const key of Object.keys(stored))
    addEntry(paths, key, Reflect.get(inSchema.includes(key) ? nested : stored, key));
  for (const key of inSchema) {
    if (!Object.hasOwn(paths, key)) Object.defineProperty(paths, key, { get: (): unknown => Reflect.get(nested, key) });
  }
  return paths;
}

/** An object of a schema that is no subdocument. It stands directly on the prototype of all documents. */
const NESTED_PATHS: WriteRule = { kind: 'wrapper', unwrap: livePaths };

/** Iterating over a Map skips the getters of its values. */
const MAP: WriteRule = {
  kind: 'wrapper',
  unwrap: (wrapper: object): unknown => {
    const map = wrapper as MongooseMap;
    return new Map(Array.from(map.keys(), (key: string): [string, unknown] => [key, map.get(key)]));
  },
};

const BOOKKEEPING = /^(\$.*|_doc)$/;

const MONGOOSE: Extension = {
  writeRule(prototype: object): WriteRule | undefined {
    if (Object.hasOwn(prototype, '$isMongooseDocumentPrototype')) return NESTED_PATHS;
    if (isMap(prototype)) return MAP;
    return isDocument(prototype) ? UNDECLARED_ENTITY : bsonWriteRule(prototype);
  },
  readRule: bsonReadRule,
  properties: (object: object): string[] | undefined =>
    isDocument(object) ? storedAndOwn(object, object._doc ?? {}, BOOKKEEPING) : undefined,
  // A value that a projection has computed has no path in the schema, and so no accessor.
  unlisted: (object: object, property: string): unknown =>
    isDocument(object) && !(property in object) ? object.get(property) : undefined,
  bareKey: (value: unknown): Reference | undefined =>
    isObjectId(value) ? { key: DOCUMENT_KEY, holder: { _id: value, id: String(value) } } : undefined,
  entity(object: object): Entity | undefined {
    if (isMap(object)) return mapEntity(object);
    return isDocument(object) ? documentEntity(object) : undefined;
  },
};

/**
 * From now on, a document of Mongoose is only written as a type that is named, and a merge into one is saved or refused.
 * An ObjectId or a Decimal128 is written as its text, and is read from that.
 */
export function useMongoose(): void {
  addExtension(MONGOOSE);
}
