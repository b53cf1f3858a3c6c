// The inlined objects of one instance, during a merge into it.

import type { Entity } from '../../registry/dispatch/entities.js';
import { entityOf } from '../../registry/dispatch/extensions.js';
import { prototypeOf } from '../../registry/dispatch/rules.js';
import type { FieldModel, Holder } from '../../registry/fields/field-model.js';
import { builtModelOf, type ClassModel, modelOf } from '../../registry/model/model.js';
import { remember } from '../../registry/support/memo.js';
import type { ClassNode } from '../../registry/types/type-node.js';
import { draftMaker } from '../read/instances.js';
import type { Reader } from '../read/reader.js';
import { changeable, type HeldBy, taggedCopyOf } from '../rules/defaults.js';
import { inlinedField, realClassHasSay } from '../rules/object-rule.js';
import { keepFromAfterRead } from './after-read.js';
import type { Changes, Undo } from './changes.js';
import { type Property, propertyIn } from './properties.js';
import { addRebuild, valuesOf } from './rebuild.js';

interface Opened {
  /** The inlined field, in the parent. */
  readonly property: Property;
  /** The object that takes the values: the one that is there, a copy of it, or a new one. */
  readonly object: object;
  /** Where that holds the values for a `construct`: its class, and the instance that it will replace. */
  readonly built?: ClassModel;
  readonly replaced?: object;
  isUsed: boolean;
}

/** A field, with the object that has it: the target, or one that is inlined in that. */
export interface OwnedField {
  /** The field, as the real classes of its holders have it. */
  readonly field: FieldModel;
  readonly owner: object;
  /** The owner, if an ORM stores it. */
  readonly entity: Entity | undefined;
  /** The owner is, or lies in, an instance that is being built anew. The old one keeps all that it holds. */
  readonly isRebuilt: boolean;
  /** Why a `save` would not store an inlined object that leads to the owner. */
  readonly refusal?: string;
}

/** The object itself, or a copy where it has to stay as it is. */
export function toMergeInto(value: object, heldBy: HeldBy | undefined, isRebuilt: boolean): object {
  return isRebuilt && entityOf(value) === undefined ? taggedCopyOf(value) : changeable(value, heldBy);
}

export class Holders {
  readonly #target: object;
  readonly #entity: Entity | undefined;
  readonly #isPartial: boolean;
  /** As for an owned field, of the target. */
  readonly isRebuilt: boolean;
  /** Outer ones come first. */
  #opened: Map<Holder, Opened> | undefined;

  constructor(target: object, entity: Entity | undefined, isPartial: boolean, isRebuilt: boolean) {
    this.isRebuilt = isRebuilt;
    this.#target = target;
    this.#entity = entity;
    this.#isPartial = isPartial;
  }

  withOwner(declared: FieldModel): OwnedField {
    let owned: OwnedField = { field: declared, owner: this.#target, entity: this.#entity, isRebuilt: this.isRebuilt };
    if (declared.holders.length === 0) return owned;
    this.#opened ??= new Map();
    for (const [depth, holder] of declared.holders.entries()) {
      const parent = owned;
      const {
        object: owner,
        replaced,
        replaced: real = owner,
      } = remember(this.#opened, holder, (): Opened => this.#open(holder, parent));
      const field = realClassHasSay(real, holder.type)
        ? inlinedField(owned.field, depth, prototypeOf(real))
        : owned.field;
      owned = {
        field,
        owner,
        entity: entityOf(owner, holder.type.prototype),
        isRebuilt: parent.isRebuilt || replaced !== undefined,
        refusal: parent.refusal ?? parent.entity?.refusal?.(holder.field.property),
      };
    }
    return owned;
  }

  /** Takes note that the field gets a value. */
  use({ holders }: FieldModel): void {
    for (const holder of holders) (this.#opened?.get(holder) as Opened).isUsed = true;
  }

  /** The objects that have got a value and are not of the class that was inlined, with that class. */
  ofOtherClasses(): [ClassNode, object][] {
    return [...(this.#opened ?? [])].flatMap(
      ([{ type }, { object, isUsed }]: [Holder, Opened]): [ClassNode, object][] =>
        isUsed && realClassHasSay(object, type) ? [[type, object]] : [],
    );
  }

  /** Hands each object that has got a value to its parent. */
  close(changes: Changes, reader: Reader, offset: number): void {
    if (this.#opened === undefined) return;
    for (const [{ field }, { property, object, built, replaced, isUsed }] of [...this.#opened].reverse()) {
      if (!isUsed) continue;
      const culprit = `Setting ${field.label}`;
      if (built === undefined) changes.add(offset, culprit, (undoes: Undo[]): void => property.set(object, undoes));
      else addRebuild(changes, built, object, offset, { keyStart: offset, culprit, set: property.set }, replaced);
      if (built === undefined) keepFromAfterRead(changes, reader, object, property.set);
    }
  }

  #open({ field, type }: Holder, { owner, entity, isRebuilt }: OwnedField): Opened {
    const property = propertyIn(owner, field, entity);
    const existing = (property.get() as object | null) ?? undefined;
    if (existing === undefined) {
      const model = modelOf(type);
      return { property, object: draftMaker(model, this.#isPartial)(), built: model.construct && model, isUsed: false };
    }
    const built = builtModelOf(existing);
    if (built !== undefined)
      return { property, object: valuesOf(existing, built), built, replaced: existing, isUsed: false };
    return { property, object: toMergeInto(existing, { owner, access: field.access }, isRebuilt), isUsed: false };
  }
}
