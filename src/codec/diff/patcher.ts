// Makes the patch between two outlines, and refuses what no patch can do.

import { UnsupportedValueError } from '../../errors/errors.js';
import type { PathSegment } from '../../errors/path.js';
import { aboutValue, within } from '../../errors/trail.js';
import { type FieldModel, type Holder, isRest, keysTo, namesOf } from '../../registry/fields/field-model.js';
import type { View } from '../../registry/fields/view.js';
import type { TypeNode } from '../../registry/types/type-node.js';
import { isUnsetByNull } from '../read/fields.js';
import { addEntry } from '../rules/entries.js';
import { hasNullAsValue, keysOfModel, spellsHidden } from '../rules/keys.js';
import type { Rival, Rivals } from '../rules/rivals.js';
import { InitialValues, onceInlined } from './initial.js';
import {
  type FieldOutline,
  type Instance,
  isSame,
  isWireObject,
  type Outline,
  type WireObject,
  wireAt,
} from './outline.js';
import { fieldsById, holdsNullAsValue } from './outliner.js';

const REFUSALS = {
  nullEntry: 'set this entry to null, which would delete it. Delete the entry, or give it another value.',
  nullField: 'set this field to null. Give it another value or undefined, or make it nullable.',
  unsetNullable: 'unset this field, which takes null as a value. Set it to null.',
  required: 'leave this field without a value, since it is required. Give it one.',
  initial: 'leave this without a value, since it would get its initial one. Give it a value.',
  otherClass: 'change the class of this object. Give two values of one class, or plain rows and the option type.',
  unreadable: 'set this object, which its type does not read. Give the field a type that does.',
  file: 'hold a file. Send it with toForm.',
  restKey: 'set this entry, whose key would be read as a field. Give it another key.',
} as const;

function refuse({ at }: Outline, reason: keyof typeof REFUSALS): void {
  if (at.isIgnored) return;
  const error = aboutValue(new UnsupportedValueError(`No merge patch can ${REFUSALS[reason]}`));
  for (let step = at; step.parent !== undefined; step = step.parent) within(error, step.key);
  throw error;
}

function put(patch: WireObject, [key, ...inner]: readonly PathSegment[], value: unknown): void {
  if (value === undefined) return;
  if (inner.length === 0) addEntry(patch, key as string, value);
  else {
    if (!Object.hasOwn(patch, key)) addEntry(patch, key as string, {});
    put(patch[key] as WireObject, inner, value);
  }
}

function checkNull(field: FieldModel, outline: Outline, isLiteral: boolean): void {
  if (outline.wire === null && (!holdsNullAsValue(field) || (!isLiteral && isUnsetByNull(field))))
    refuse(outline, 'nullField');
}

/** The class that a `t.oneOf` takes an object for. */
function rivalFor(rivals: Rivals, patch: WireObject): Rival | undefined {
  const values = new Map<string, unknown>();
  for (const [key, value] of Object.entries(patch)) values.set(key.toLowerCase(), value);
  return rivals.pick((field: FieldModel): boolean =>
    namesOf(field).some((name: string): boolean => {
      const value = values.get(name.toLowerCase());
      return value === null ? hasNullAsValue(field) : value !== undefined;
    }),
  );
}

/** A merge only changes the class in a `t.oneOf` for a key that the present one does not have. */
function checkChoice(old: Outline, next: Outline, patch: unknown): void {
  if (old.isReplaced || old.choice === undefined || next.choice === undefined || !isWireObject(patch)) return;
  const [present, sent] = [old.choice.rival, rivalFor(next.choice.rivals, patch)];
  const isTelling = (key: string): unknown =>
    sent?.names.has(key.toLowerCase()) && !present.names.has(key.toLowerCase());
  if ((Object.keys(patch).some(isTelling) ? sent : present) !== next.choice.rival) refuse(next, 'otherClass');
}

export class Patcher {
  readonly #initial: InitialValues;
  readonly #isKeyOf: (type: TypeNode, text: string) => boolean;

  constructor(view: View, isKeyOf: (type: TypeNode, text: string) => boolean) {
    this.#isKeyOf = isKeyOf;
    this.#initial = new InitialValues(view);
  }

  /** For the target of a merge, which is never replaced. */
  whole(old: Outline, next: Outline): unknown {
    if (!isWireObject(old.wire) || !isWireObject(next.wire)) return this.#create(next, undefined, false) ?? null;
    // A copy of an instance has the names of its properties, where the wire form has others.
    const isByProperty = (key: string): boolean =>
      next.instance !== undefined &&
      Object.hasOwn(next.instance.value, key) &&
      !keysOfModel(next.instance.model).find(key, true);
    const isCopy = old.instance === undefined && Object.keys(old.wire).some(isByProperty);
    if (old.member !== next.member || isCopy) refuse(next, 'otherClass');
    return this.#update({ ...old, isReplaced: false }, next, false) ?? {};
  }

  /** Gives nothing where there is nothing to send. With `sendsAll`, values that `old` has already are sent too. */
  #update(old: Outline, next: Outline, sendsAll: boolean): unknown {
    const isMerged = isWireObject(old.wire) && isWireObject(next.wire) && !old.isReplaced && old.member === next.member;
    const isAlike = old.instance === undefined || next.instance !== undefined;
    let patch: unknown;
    if (isMerged && isAlike) {
      const changes =
        old.instance === undefined
          ? this.#updateEntries(old, next.asRecord?.() ?? next, sendsAll)
          : this.#updateFields(old, next, sendsAll);
      if (!sendsAll && Object.keys(changes).length === 0) return undefined;
      if (next.isUnreadable) refuse(next, 'unreadable');
      patch = changes;
    } else {
      if (!sendsAll && isSame(old, next)) return undefined;
      if (isMerged) refuse(next, 'otherClass');
      patch = this.#create(next, old.wire, false);
    }
    checkChoice(old, next, patch);
    return patch;
  }

  #updateEntries(old: Outline, next: Outline, sendsAll: boolean): WireObject {
    const patch = {};
    for (const [key, entry] of next.entries ?? []) {
      const change = this.#update(old.entries?.get(key) ?? { at: entry.at }, entry, sendsAll);
      if (change === null) refuse(entry, 'nullEntry');
      put(patch, [key], change);
    }
    for (const key of old.entries?.keys() ?? []) if (!next.entries?.has(key)) put(patch, [key], null);
    return patch;
  }

  #updateFields(old: Outline, next: Outline, sendsAll: boolean): WireObject {
    const [target, goal] = [old.instance as Instance, next.instance as Instance];
    const patch = {};
    const changed = new Set<Holder>();
    for (const [id, wanted] of goal.fields) {
      const present = target.fields.get(id);
      const change = present ? this.#updateField(target, goal, present, wanted, sendsAll) : wanted.outline.wire;
      if (change !== undefined && present === undefined) refuse(wanted.outline, 'otherClass');
      if (present?.field.tag !== undefined && present.outline.wire !== wanted.outline.wire) refuse(next, 'otherClass');
      if (change !== undefined) for (const holder of wanted.field.holders) changed.add(holder);
      put(patch, keysTo(wanted.field), change);
    }
    for (const [id, { field, outline }] of target.fields) {
      if (goal.fields.has(id) || outline.wire === undefined) continue;
      refuse(outline, 'otherClass');
      put(patch, keysTo(field), null);
    }
    const others =
      target.rest && goal.rest
        ? this.#updateField(target, goal, target.rest, goal.rest, sendsAll)
        : this.#updateEntries(old, next, sendsAll);
    for (const [key, change] of Object.entries(others ?? {})) {
      const entry = next.entries?.get(key) ?? old.entries?.get(key) ?? next;
      if (!target.rest || !goal.rest) refuse(entry, 'otherClass');
      if (spellsHidden(target.model, key) || keysOfModel(target.model).find(key, false)) refuse(entry, 'restKey');
      put(patch, [key], change);
    }
    if (Object.keys(patch).length > 0 || sendsAll)
      for (const { field, outline } of goal.fields.values())
        if (outline.wire === undefined && this.#initial.isRefilled(field, target.model, goal.value, changed))
          refuse(outline, 'initial');
    return patch;
  }

  #updateField(
    target: Instance,
    goal: Instance,
    present: FieldOutline,
    wanted: FieldOutline,
    sendsAll: boolean,
  ): unknown {
    const [{ field }, { outline: next }] = [present, wanted];
    // A merge makes an inlined object that is missing, with its initial values, and goes into that.
    const isMade = present.owner === undefined;
    const old = isMade ? present.outlineOf(onceInlined(field, target.value, goal.value)) : present.outline;
    if (next.wire !== undefined) {
      const change = this.#update(old, next, sendsAll || isMade);
      if (change !== undefined) checkNull(field, next, false);
      return change;
    }
    if (old.wire === undefined) return undefined;
    if (!isUnsetByNull(field)) refuse(next, field.required || field.isRequiredByLimit ? 'required' : 'unsetNullable');
    return null;
  }

  /**
   * For a value that the merge makes anew. RFC 7396 would merge it into `stale`, the wire form that it replaces, so
   * the keys that only that one has get a `null`, wherever that means nothing to the new value.
   */
  #create(given: Outline, stale: unknown, isInLiteral: boolean): unknown {
    const next = given.asRecord?.() ?? given;
    const { wire, entries, instance, choice } = next;
    if (next.file !== undefined) refuse({ at: { ...next.at, isIgnored: false } }, 'file');
    if (entries === undefined) return wire;
    if (next.isUnreadable) refuse(next, 'unreadable');
    const isLiteral = isInLiteral || next.isLiteral === true;
    if (Array.isArray(wire)) {
      const items: unknown[] = [];
      for (const item of entries.values()) items.push(this.#create(item, undefined, true));
      return items;
    }
    const old = isLiteral || !isWireObject(stale) ? {} : stale;
    const made = instance === undefined ? {} : this.#createFields(instance, old, isLiteral);
    for (const [key, entry] of entries) {
      if (entry.wire === null && !isLiteral) refuse(entry, 'nullEntry');
      if (instance && !instance.made.fields.some(isRest)) refuse(entry, 'otherClass');
      if (instance && spellsHidden(instance.made, key as string)) refuse(entry, 'restKey');
      put(made, [key], this.#create(entry, wireAt(old, [key]), isLiteral));
    }
    const isField = (key: string): unknown => instance && keysOfModel(instance.made).find(key, false);
    const takesNullAt = (key: string): boolean => next.keyType === undefined || this.#isKeyOf(next.keyType, key);
    for (const key of Object.keys(old))
      if (!Object.hasOwn(made, key) && !isField(key) && takesNullAt(key)) put(made, [key], null);
    const misleads = old === stale && choice !== undefined && rivalFor(choice.rivals, made) !== choice.rival;
    return misleads ? this.#create(next, undefined, false) : made;
  }

  #createFields({ value, made, fields, rest }: Instance, stale: WireObject, isLiteral: boolean): WireObject {
    const object = {};
    for (const [id, { field: own, outline, isDefault }] of fields) {
      const [field, keys] = [fieldsById(made).get(id), keysTo(own)];
      const old = wireAt(stale, keys);
      if (isDefault && field !== undefined && old === undefined) continue;
      if (outline.wire !== undefined) {
        if (field === undefined) refuse(outline, 'otherClass');
        else checkNull(field, outline, isLiteral);
        put(object, keys, this.#create(outline, old, isLiteral));
      } else if (field !== undefined) {
        if (field.required) refuse(outline, 'required');
        if (this.#initial.whenMade(field, made, value) !== undefined) refuse(outline, 'initial');
        if (old !== undefined && isUnsetByNull(field)) put(object, keys, null);
      }
    }
    // An inlined record keeps its initial entries beside those that are sent.
    const kept = rest?.outlineOf(this.#initial.whenMade(rest.field, made, value)).entries;
    for (const [key, entry] of kept ?? []) if (!rest?.outline.entries?.has(key)) refuse(entry, 'initial');
    return object;
  }
}
