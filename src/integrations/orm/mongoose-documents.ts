// The objects of Mongoose that hold paths: documents, their nested paths and their Maps.

import { keepOwnProperties, type Undo } from '../../codec/merge/snapshots.js';
import { isBareRecord } from '../../codec/rules/collections.js';
import { type Entity, type Note, type PrimaryKey, type Relation, withKey } from '../../registry/dispatch/entities.js';
import { prototypeOf } from '../../registry/dispatch/rules.js';
import { type Access, type FieldModel, outermostField } from '../../registry/fields/field-model.js';
import { declaredModelOf } from '../../registry/model/model.js';
import { descriptorOf } from '../../registry/support/prototypes.js';
import { jsonColumn } from './json-column.js';
import { COMPUTED, heldIn, UNCHANGEABLE } from './recognize.js';

interface SchemaType {
  readonly instance?: string;
  readonly setters?: readonly unknown[];
  readonly $immutable?: boolean | ((this: Document, document: Document) => unknown);
  /** Of a subdocument, or of the items of an array of those. */
  readonly schema?: Schema;
  readonly options?: { readonly ref?: unknown; readonly refPath?: unknown; readonly justOne?: boolean };
  /** Of an array's items. Mongoose 8 has both names. */
  readonly embeddedSchemaType?: SchemaType;
  readonly caster?: SchemaType;
}

interface Schema {
  readonly paths: Readonly<Record<string, SchemaType>>;
  readonly aliases: Readonly<Record<string, string>>;
  readonly options: { readonly strict?: unknown };
  readonly discriminators?: object;
  pathType(path: string): string;
  path(path: string): SchemaType | undefined;
  virtualpath(path: string): SchemaType | null;
}

export interface Document {
  readonly $isMongooseDocumentPrototype: true;
  readonly $__: {
    readonly getters?: Record<string, object>;
    readonly populated?: object;
    readonly strictMode?: unknown;
  };
  readonly $__schema: Schema;
  readonly db?: { readonly models: Readonly<Record<string, { readonly schema: Schema } | undefined>> };
  readonly $__isNested?: boolean;
  /** Of a nested path: the object that it lies in. */
  readonly $__parent?: Document;
  readonly $isSubdocument?: boolean;
  readonly $isNew: boolean;
  readonly _doc: object;
  $createModifiedPathsSnapshot?(): unknown;
  $restoreModifiedPathsSnapshot?(snapshot: unknown): unknown;
  ownerDocument(): Document;
  get(path: string): unknown;
  $set(path: string, value: unknown): unknown;
  /** Of a nested path: what is stored there, past all getters. */
  $__get(): unknown;
}

export interface MongooseMap extends Map<string, unknown> {
  readonly $__parent: Document;
  readonly $__schemaType: SchemaType;
}

/** `id` is a virtual that gives the text of `_id`. */
export const DOCUMENT_KEY: PrimaryKey = [['_id', 'id']];

/** A schema may have a path `id` of its own. */
function keyIn(schema: Schema | undefined): PrimaryKey {
  return schema?.path('id') === undefined ? DOCUMENT_KEY : [['_id']];
}

export function isDocument(object: object): object is Document {
  return (object as Partial<Document>).$isMongooseDocumentPrototype === true;
}

export function isMap(object: object): object is MongooseMap {
  return Reflect.get(object, '$isMongooseMap') === true;
}

function documentOf(object: Document): Document {
  return object.$__isNested ? documentOf(object.$__parent as Document) : object;
}

function rootOf(document: Document): Document {
  return document.$isSubdocument ? document.ownerDocument() : document;
}

function keepTree(object: object): Undo[] {
  return [keepOwnProperties(object), ...Object.values(object).filter(isBareRecord).flatMap(keepTree)];
}

function keepModified(root: Document): Undo {
  const modified = root.$createModifiedPathsSnapshot?.();
  return (): unknown => root.$restoreModifiedPathsSnapshot?.(modified);
}

function keepValues({ $__, _doc }: Document): Undo {
  const undoes = [keepOwnProperties($__), keepOwnProperties($__.populated ?? {}), ...keepTree(_doc)];
  return (): void => {
    for (const undo of undoes) undo();
  };
}

/** Setting the old value again would not do, since a getter may mask it and a setter change it. */
function keep(note: Note, document: Document): void {
  const root = rootOf(document);
  note((): Undo => keepModified(root), root.$__);
  note((): Undo => keepValues(document), document);
}

const VIRTUAL_REFUSAL =
  'This is a virtual of Mongoose, which a save does not store. Leave it out, and change the documents that it lists.';

function refersToDocuments(type: SchemaType | null | undefined): boolean {
  return (type?.options?.ref ?? type?.options?.refPath) !== undefined;
}

/** Stands for a document that is not loaded, until it is set. */
class Pointer {
  _id: unknown;
}

/** Nothing for a path that holds no references. */
function relationOf(
  document: Document,
  type: SchemaType | undefined,
  value: () => unknown,
  virtual?: SchemaType | null,
  refusal?: string,
): Relation | undefined {
  const referring = [virtual, type, type?.embeddedSchemaType ?? type?.caster].find(refersToDocuments);
  if (!referring) return undefined;
  const isVirtual = referring === virtual;
  const held = heldIn(value());
  const { ref } = referring.options ?? {};
  const model = typeof ref === 'string' ? rootOf(document).db?.models[ref] : ref;
  return {
    isMany: isVirtual ? !referring.options?.justOne : type?.instance === 'Array',
    key: keyIn(Object(model).schema ?? Object(held?.[0]).$__schema),
    cascades: false,
    refusal: isVirtual ? VIRTUAL_REFUSAL : refusal,
    held,
    reference: (values: readonly unknown[]): object => withKey(new Pointer(), DOCUMENT_KEY, values),
  };
}

/** Mongoose takes a list of documents or one of keys, but no mixture. */
function withoutPointers(value: unknown): unknown {
  if (value instanceof Pointer) return value._id;
  if (!Array.isArray(value) || !value.some((item: unknown): boolean => item instanceof Pointer)) return value;
  return value.map((item: { _id?: unknown } | null): unknown => item?._id ?? item);
}

/** BSON has a form for a Map, but none for a Set. */
function orMixed(type: SchemaType | undefined, access: Access): Access {
  return type?.instance === 'Mixed' && !type.setters?.length ? jsonColumn(access, [Set]) : access;
}

function pathPrefix(object: Document): string {
  const nested = object.$__isNested ? Object.entries(object.$__.getters ?? {}) : [];
  const path = nested.find(([, other]: [string, object]): boolean => other === object)?.[0];
  return path === undefined ? '' : `${path}.`;
}

const NO_PATH = 'The schema has no such path, so a save would drop it. Leave it out.';

function unaliased({ aliases }: Schema, path: string): string {
  return Object.hasOwn(aliases, path) ? aliases[path] : path;
}

function pathRefusal(document: Document, given: string): string | undefined {
  const schema = document.$__schema;
  const path = unaliased(schema, given);
  if (schema.pathType(path) === 'virtual') return schema.virtualpath(path)?.setters?.length ? undefined : COMPUTED;
  const immutable = document.$isNew ? false : schema.path(path)?.$immutable;
  return (typeof immutable === 'function' ? immutable.call(document, document) : immutable) ? UNCHANGEABLE : undefined;
}

/** The entries that input has given an object. The defaults of a class are none. */
function sentEntries(object: object): [string, unknown][] {
  const model = declaredModelOf(prototypeOf(object));
  if (model === undefined) return isBareRecord(object) ? Object.entries(object) : [];
  return model.fields
    .map(outermostField)
    .flatMap(({ property, access, readOnly, tag }: FieldModel): [string, unknown][] => {
      const [value, initial] = [access.get(object), access.get(model.sample() ?? {})];
      const isDefault = value === initial || (typeof initial === 'object' && initial !== null);
      return readOnly || tag !== undefined || isDefault ? [] : [[property, value]];
    });
}

/** Casting drops what the schema lacks. In a single subdocument of a stored one, it also drops immutable paths. */
function isCutByCast(schema: Schema, prefix: string, value: unknown, isStored: boolean): boolean {
  if (Array.isArray(value)) return value.some((item: unknown): boolean => isCutByCast(schema, prefix, item, false));
  if (typeof value !== 'object' || value === null || schema.discriminators !== undefined) return false;
  return sentEntries(value).some(([key, item]: [string, unknown]): boolean => {
    const path = unaliased(schema, prefix + key);
    if (schema.pathType(path) === 'adhocOrUndefined') return schema.options.strict !== false;
    return (isStored && schema.path(path)?.$immutable === true) || isCutAt(schema, path, item, isStored);
  });
}

function hasImmutableUnder(schema: Schema, path: string): boolean {
  return Object.entries(schema.paths).some(
    ([name, { $immutable }]: [string, SchemaType]): boolean => name.startsWith(`${path}.`) && Boolean($immutable),
  );
}

const IS_CUT =
  'This value has a key that a save would drop, because the schema lacks it or it is immutable. Leave that out.';

function isCutAt(schema: Schema, path: string, value: unknown, isStored: boolean): boolean {
  if (schema.pathType(path) === 'nested') {
    const isEmptied = value === undefined || value === null;
    return isEmptied ? isStored && hasImmutableUnder(schema, path) : isCutByCast(schema, `${path}.`, value, isStored);
  }
  const ofEntries = schema.path(`${path}.$*`)?.schema;
  if (ofEntries !== undefined) {
    const entries = value instanceof Map ? [...value.values()] : Object.values(Object(value));
    return isCutByCast(ofEntries, '', entries, false);
  }
  const inner = schema.path(path)?.schema;
  return inner !== undefined && isCutByCast(inner, '', value, isStored);
}

export function documentEntity(object: Document): Entity {
  const document = documentOf(object);
  const schema = document.$__schema;
  const prefix = pathPrefix(object);
  const isStored = object === document && !document.$isSubdocument && !document.$isNew;
  // Each path of the schema has a setter. A nested path inherits only Mongoose's own.
  const lacks = (property: string): boolean =>
    object === document
      ? descriptorOf(object, property)?.set === undefined
      : !Object.prototype.propertyIsEnumerable.call(object, property);
  // A dot would lead into another path, and any other such key to the object's own members.
  const takesAdHoc = (property: string): boolean =>
    document.$__.strictMode === false && !(property in object) && !/^\$|^$|\./.test(property);
  const refusal = (property: string): string | undefined => {
    if (!lacks(property)) return pathRefusal(document, prefix + property);
    return takesAdHoc(property) ? undefined : NO_PATH;
  };
  const adHoc = (property: string): Access => ({
    get: (): unknown => (takesAdHoc(property) ? document.get(prefix + property) : undefined),
    set: (_: object, value: unknown): unknown => document.$set(prefix + property, value),
  });
  return {
    key: isStored ? keyIn(schema) : [],
    comparesValues: true,
    storesAbsence: true,
    hasEntries: object !== document,
    relation: (property: string): Relation | undefined =>
      relationOf(
        document,
        schema.path(prefix + property),
        (): unknown => Reflect.get(object, property),
        schema.virtualpath(prefix + property),
        refusal(property),
      ),
    refusal,
    replacementRefusal: (property: string, value: unknown): string | undefined =>
      isCutAt(schema, unaliased(schema, prefix + property), value, !document.$isNew) ? IS_CUT : undefined,
    lacks: (property: string): boolean => object === document && lacks(property),
    access(property: string, usual: Access): Access {
      const { get, set } = lacks(property) ? adHoc(property) : usual;
      const checked = (owner: object, value: unknown): void => {
        // An `immutable` function may change its mind with an earlier value of the same merge.
        const reason = refusal(property);
        if (reason !== undefined) throw new TypeError(reason);
        set(owner, withoutPointers(value));
      };
      return orMixed(schema.path(prefix + property), { get, set: checked });
    },
    keep: (note: Note): void => keep(note, document),
  };
}

export function mapEntity(map: MongooseMap): Entity {
  const keepEntries = (): Undo => {
    const entries = [...map];
    return (): void => {
      Map.prototype.clear.call(map);
      for (const [key, value] of entries) Map.prototype.set.call(map, key, value);
    };
  };
  return {
    key: [],
    comparesValues: true,
    storesAbsence: true,
    hasEntries: true,
    relation: (key: string): Relation | undefined =>
      relationOf(map.$__parent, map.$__schemaType, (): unknown => map.get(key)),
    replacementRefusal(_: string, value: unknown): string | undefined {
      const schema = map.$__schemaType?.schema;
      return schema !== undefined && isCutByCast(schema, '', value, false) ? IS_CUT : undefined;
    },
    access: (key: string): Access =>
      orMixed(map.$__schemaType, {
        get: (): unknown => map.get(key),
        set: (_: object, value: unknown): unknown =>
          value === undefined ? map.delete(key) : map.set(key, withoutPointers(value)),
      }),
    keep(note: Note): void {
      keep(note, map.$__parent);
      note(keepEntries, map);
    },
  };
}
