// What the types at one place take from a form. Reading and writing both go by this.

import { type FieldModel, isRest } from '../../registry/fields/field-model.js';
import { hasPath } from '../../registry/fields/paths.js';
import { isFile } from '../../registry/support/files.js';
import { remember } from '../../registry/support/memo.js';
import { ANY } from '../../registry/types/built-ins.js';
import { holdsNull, isByValue, recordNode, type TypeNode } from '../../registry/types/type-node.js';
import type { JsonKind } from '../../wire/input/structure.js';
import { wireKinds } from '../kinds/wire-kinds.js';
import { keepsBlank } from '../rules/blanks.js';
import { type Place, passesOn, placeOf } from '../rules/place.js';

export interface Shape {
  /** No type says what the value is, so text stays text. */
  readonly isByValue: boolean;
  readonly takesText: boolean;
  readonly takesScalar: boolean;
  readonly takesBoolean: boolean;
  readonly takesList: boolean;
  readonly takesObject: boolean;
  /** An empty text is a value here, and does not stand for none. */
  readonly keepsBlank: boolean;
  readonly holdsNull: boolean;
}

function isFinal(type: TypeNode): boolean {
  return !passesOn(type);
}

function kindsOf(type: TypeNode): readonly JsonKind[] {
  if (passesOn(type) || (type.kind === 'class' && isFile(type.prototype))) return [];
  return wireKinds(type);
}

function findShape({ types, declared }: Place): Shape {
  const kinds = new Set(types.flatMap(kindsOf));
  return {
    isByValue: types.some((type: TypeNode): boolean => isByValue(type) || type.kind === 'raw'),
    takesText: kinds.has('string'),
    takesScalar: kinds.has('string') || kinds.has('number') || kinds.has('boolean'),
    takesBoolean: kinds.has('boolean'),
    takesList: kinds.has('array'),
    takesObject: kinds.has('object'),
    keepsBlank: declared.some(keepsBlank),
    holdsNull: declared.some(holdsNull),
  };
}

const shapes = new WeakMap<Place, Shape>();

export function shapeAt(place: Place): Shape {
  return remember(shapes, place, findShape);
}

export function shapeOfType(type: TypeNode): Shape {
  return shapeAt(placeOf([type]));
}

const OUTER: TypeNode = recordNode(ANY);

/** For what stands at the key of a field. */
export function shapeOfField(field: FieldModel): Shape {
  return shapeOfType(hasPath(field) ? OUTER : field.type);
}

/** Unlike `below`, this has none of the classes that stand beside the list. */
export function itemPlace(place: Place, index: number): Place {
  const lists = place.types.filter(({ kind }: TypeNode): boolean => kind !== 'class');
  return (lists.length === place.types.length ? place : placeOf(lists.filter(isFinal), place.isByProperty)).below(index)
    .place;
}

/** Whether a text that starts with this character is JSON. Where it could be a string, it is one. */
export function takesJson(place: Place, initial: string | undefined): boolean {
  const { takesText, takesList, takesObject } = shapeAt(place);
  if (takesText) return false;
  if (initial === '{') return takesObject;
  return initial === '[' && takesList && (place.has('tuple') || !shapeAt(itemPlace(place, 0)).takesText);
}

/** The types of the values under the keys that name no field. */
export function entryTypes(types: readonly TypeNode[], fields: readonly FieldModel[]): TypeNode[] {
  return [...types, ...fields.filter(isRest).map(({ type }: FieldModel): TypeNode => type)].flatMap(
    (type: TypeNode): TypeNode[] => {
      if (type.kind === 'record' || type.kind === 'map') return [type.value];
      return isByValue(type) || type.kind === 'raw' ? [ANY] : [];
    },
  );
}
