// An outline is a wire form, with what a merge would make of each of its parts.

import type { PathSegment } from '../../errors/path.js';
import type { FieldModel } from '../../registry/fields/field-model.js';
import type { ClassModel } from '../../registry/model/model.js';
import type { TypeNode } from '../../registry/types/type-node.js';
import { JsonNumber } from '../../values/json-number.js';
import { isContainer } from '../plain/digits.js';
import type { Rival, Rivals } from '../rules/rivals.js';

export type WireObject = Record<string, unknown>;

/** Where an outline stands. */
export interface Location {
  readonly parent?: Location;
  readonly key?: PathSegment;
  /** It is in a `writeOnly` field, whose keys no path shows. */
  readonly isSecret?: boolean;
  /** Input may not set it, so it cannot make a patch wrong. */
  readonly isIgnored?: boolean;
}

export interface Outline {
  readonly at: Location;
  /** Absent where there is no value. */
  readonly wire?: unknown;
  /** The items of an array, or the entries of an object that are no fields. */
  readonly entries?: ReadonlyMap<PathSegment, Outline>;
  readonly instance?: Instance;
  /** For an instance under `t.any`: its outline as the record that reading makes of it. */
  readonly asRecord?: () => Outline;
  /** A merge does not go into it. */
  readonly isReplaced?: boolean;
  /** Nothing in it is a patch, so `null` is a value there. */
  readonly isLiteral?: boolean;
  /** Its type reads no such object. */
  readonly isUnreadable?: boolean;
  /** A merge reads each of its keys by this type, even that of a `null`. */
  readonly keyType?: TypeNode;
  /** The file that `wire` is a token for. */
  readonly file?: unknown;
  /** Differs between the members of a union. A merge replaces one member by another. */
  readonly member?: string;
  /** For a class that a `t.oneOf` knows by its keys. */
  readonly choice?: { readonly rivals: Rivals; readonly rival: Rival };
}

/** An object that is written and read by fields. */
export interface Instance {
  readonly value: object;
  readonly model: ClassModel;
  /** The class that reading makes here. */
  readonly made: ClassModel;
  /** By `idOf`. Each field that the call writes, with or without a value. */
  readonly fields: ReadonlyMap<string, FieldOutline>;
  /** For the inlined record, whose outline has the entries of the object. */
  readonly rest?: FieldOutline;
}

export interface FieldOutline {
  readonly field: FieldModel;
  /** The object that has the property. It is absent where an inlined one is. */
  readonly owner: object | undefined;
  readonly outline: Outline;
  /** `omitDefault` has left the value out, so a new object gets it unasked. */
  readonly isDefault?: boolean;
  /** The outline of another value in this field. */
  readonly outlineOf: (value: unknown) => Outline;
}

export function isWireObject(wire: unknown): wire is WireObject {
  return isContainer(wire) && !Array.isArray(wire);
}

export function wireAt(wire: unknown, keys: readonly PathSegment[]): unknown {
  let found = wire;
  for (const key of keys) found = isWireObject(found) && Object.hasOwn(found, key) ? found[key] : undefined;
  return found;
}

export function below(parent: Location, key: PathSegment): Location {
  return parent.isSecret ? parent : { parent, key, isIgnored: parent.isIgnored };
}

function partsOf({ entries = new Map(), instance }: Outline): Map<PathSegment, Outline> {
  const parts = new Map(entries);
  for (const [id, { outline }] of instance?.fields ?? []) if (outline.wire !== undefined) parts.set(id, outline);
  return parts;
}

/** Unlike their wire forms, outlines tell a value that was left out from none. */
export function isSame(a: Outline, b: Outline): boolean {
  if (a.file !== undefined) return a.file === b.file;
  if (a.wire instanceof JsonNumber && b.wire instanceof JsonNumber) return a.wire.text === b.wire.text;
  if (!isContainer(a.wire) || !isContainer(b.wire)) return a.wire === b.wire;
  if ((a.instance === undefined) !== (b.instance === undefined) && (a.asRecord ?? b.asRecord) !== undefined)
    return isSame(a.asRecord?.() ?? a, b.asRecord?.() ?? b);
  const [own, others] = [partsOf(a), partsOf(b)];
  if (own.size !== others.size || Array.isArray(a.wire) !== Array.isArray(b.wire)) return false;
  for (const [key, part] of own) if (!others.has(key) || !isSame(part, others.get(key) as Outline)) return false;
  return true;
}
