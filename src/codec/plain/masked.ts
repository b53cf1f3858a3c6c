// A copy of a value with only its visible properties. It keeps their names and their live values.

import { describeValue } from '../../errors/describe.js';
import { UnsupportedTypeError } from '../../errors/errors.js';
import { ownProperties, ownValue } from '../../registry/dispatch/extensions.js';
import { isPlain, prototypeOf, unwrapped } from '../../registry/dispatch/rules.js';
import type { View } from '../../registry/fields/view.js';
import { modelOf } from '../../registry/model/model.js';
import { Trie } from '../../registry/support/memo.js';
import { ANY } from '../../registry/types/built-ins.js';
import { namesClass } from '../../registry/types/type-node.js';
import { isPromise } from '../../wire/text/platform.js';
import { actsAsMap, itemsOf, shapeOf } from '../rules/collections.js';
import { addEntry, defineOwn } from '../rules/entries.js';
import { shownValue } from '../rules/row-getters.js';
import { innerType } from './held.js';
import {
  type FieldsStanding,
  isByFields,
  propertiesOf,
  type Standing,
  settled,
  UNDECLARED,
  type Visible,
  visibleProperty,
} from './visible.js';

export interface Masking {
  readonly view: View;
  readonly omitsCycles?: boolean;
  /** Where this gives a result for an object, that takes the object's place. */
  takeOver?(object: object, standing: Standing): unknown;
  /** Where this gives a result for a part, that takes the place of its value. It may be `LEFT_OUT`. */
  amend?(object: object, part: Part): unknown;
  /** Is given each copy once it is filled. */
  finish?(copy: Record<string, unknown>, object: object, standing: Standing): void;
}

export interface Part extends Visible {
  readonly key: unknown;
  readonly value: unknown;
}

function visibleFields(object: object, standing: FieldsStanding, view: View): Part[] {
  const model = modelOf(standing.type);
  const extras = model.knownProperties === undefined ? [] : ownProperties(object);
  return [...new Set([...propertiesOf(model).keys(), ...extras])].flatMap((key: PropertyKey): Part | [] => {
    const visible = visibleProperty(standing, object, key, view);
    if (visible === undefined) return [];
    const value = visible.field === undefined ? ownValue(object, String(key)) : shownValue(visible.field, object);
    return value === undefined ? [] : { ...visible, key, value };
  });
}

/** What is visible directly inside an object, for a standing that is settled. */
export function partsOf(object: object, standing: Standing, view: View): Part[] {
  if (isByFields(standing)) return visibleFields(object, standing, view);
  const { type, isBound } = standing;
  if (ArrayBuffer.isView(object)) return [];
  const items = shapeOf(object) === 'list' ? Array.from(itemsOf(object) ?? []).entries() : undefined;
  const entries = items ?? (actsAsMap(object) ? object : Object.entries(object));
  const parts = [...entries].map(
    ([key, value]: [unknown, unknown], index: number): Part => ({
      key,
      value,
      type: type.kind === 'class' ? ANY : innerType(type, index),
      isBound,
    }),
  );
  // A `toJSON` among the entries would show what their type hides.
  return parts.filter((part: Part): boolean => typeof part.value !== 'function' || !namesClass(part.type));
}

function emptyLike(object: object, standing: Standing): object {
  if (isByFields(standing)) return {};
  if (shapeOf(object) === 'list') return object instanceof Set ? new Set() : [];
  return actsAsMap(object) ? new Map() : Object.create(Object.getPrototypeOf(object));
}

function put(copy: object, key: unknown, value: unknown): void {
  if (Array.isArray(copy)) copy.push(value);
  else if (copy instanceof Set) copy.add(value);
  else if (copy instanceof Map) copy.set(key, value);
  else (prototypeOf(copy) === Object.prototype ? addEntry : defineOwn)(copy as never, String(key), value);
}

export const LEFT_OUT = Symbol('left out');

/** A promise that stands for another. Whoever awaited that one has seen its failure. */
export function mappedPromise(promise: Promise<unknown>, map: (value: unknown) => unknown): Promise<unknown> {
  const mapped = promise.then(map);
  mapped.catch((): void => {});
  return mapped;
}

/** An object in which nothing is described by fields is kept as it is. */
export function masked(root: unknown, standing: Standing, masking: Masking): unknown {
  const copies = new Trie<object>();
  const ancestors = new Set<object>();
  const copy = (given: unknown, declared: Standing): unknown => {
    const object = unwrapped(given);
    // A wrapper around a scalar is a live value itself.
    if (typeof object !== 'object' || object === null) return (object ?? undefined) === undefined ? object : given;
    if (isPromise(object)) return mappedPromise(object, (value: unknown): unknown => masked(value, declared, masking));
    const at = settled(declared, object);
    if (at === undefined) {
      throw new UnsupportedTypeError(
        `Nothing says what ${describeValue(object)} may show where its type stands. Correct the value or the type.`,
      );
    }
    if (masking.omitsCycles && ancestors.has(object)) return LEFT_OUT;
    const known = copies.child(object).child(at.type).child(at.inlined);
    known.value ??= masking.takeOver?.(object, at) as object | undefined;
    if (known.value !== undefined) return known.value;
    const result = emptyLike(object, at);
    known.value = result;
    ancestors.add(object);
    let isChanged = isByFields(at) || namesClass(at.type);
    for (const part of partsOf(object, at, masking.view)) {
      const amended = masking.amend?.(object, part);
      const [key, value] = [copy(part.key, UNDECLARED), amended === undefined ? copy(part.value, part) : amended];
      isChanged ||= !Object.is(value, part.value) || !Object.is(key, part.key);
      if (value !== LEFT_OUT) put(result, key, value);
    }
    ancestors.delete(object);
    // GraphQL chooses the member of a union by this.
    if (isByFields(at) && isPlain(object) && '__typename' in object) put(result, '__typename', object.__typename);
    if (isChanged) masking.finish?.(result as Record<string, unknown>, object, at);
    else known.value = object;
    return known.value;
  };
  return copy(root, standing);
}
