// The inlined objects of one instance, during a merge into it.

import type { FieldModel, Holder } from '../../registry/field-model.js';
import { remember } from '../../registry/memo.js';
import { modelOf } from '../../registry/model.js';
import { prototypeOf } from '../../registry/rules.js';
import type { ClassNode } from '../../registry/type-node.js';
import { instanceMaker } from '../read/instances.js';
import { changeable } from '../rules/defaults.js';
import { inlinedField, realClassHasSay } from '../rules/object-rule.js';
import { type Change, type Changes, setField, type Undo } from './changes.js';

interface Opened {
  readonly parent: object;
  /** The object that takes the values: the one that is there, a copy of it, or a new one. */
  readonly object: object;
  isUsed: boolean;
}

/** Where the value of a field goes. */
export interface Slot {
  /** The field, as the real classes of its holders have it. */
  readonly field: FieldModel;
  readonly owner: object;
}

export class Holders {
  readonly #target: object;
  readonly #isPartial: boolean;
  /** Outer ones come first. */
  #opened: Map<Holder, Opened> | undefined;

  constructor(target: object, isPartial: boolean) {
    this.#target = target;
    this.#isPartial = isPartial;
  }

  slotOf(declared: FieldModel): Slot {
    if (declared.holders.length === 0) return { field: declared, owner: this.#target };
    this.#opened ??= new Map();
    let field = declared;
    let owner = this.#target;
    for (const [depth, holder] of declared.holders.entries()) {
      const parent = owner;
      owner = remember(this.#opened, holder, (): Opened => this.#open(holder, parent)).object;
      if (realClassHasSay(owner, holder.type)) field = inlinedField(field, depth, prototypeOf(owner));
    }
    return { field, owner };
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
  close(changes: Changes, offset: number): void {
    if (this.#opened === undefined) return;
    for (const [{ field }, { parent, object, isUsed }] of [...this.#opened].reverse()) {
      const change: Change = (undoes: Undo[]): void => setField(field.access, parent, object, undoes);
      if (isUsed) changes.add(offset, `Setting ${field.label}`, change);
    }
  }

  #open({ field, type }: Holder, parent: object): Opened {
    const existing = (field.access.get(parent) as object | null) ?? undefined;
    const object =
      existing === undefined
        ? instanceMaker(modelOf(type), this.#isPartial)()
        : changeable(existing, { owner: parent, access: field.access });
    return { parent, object, isUsed: false };
  }
}
