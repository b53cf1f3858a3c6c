// Reads into objects that exist. Each is surveyed first, so only the keys that count make a change.

import type { Rule } from '../../registry/constraints/rule.js';
import { registeredReader } from '../../registry/dispatch/custom.js';
import type { Relation } from '../../registry/dispatch/entities.js';
import { entityOf } from '../../registry/dispatch/extensions.js';
import { prototypeOf, readRuleOf, readsFields } from '../../registry/dispatch/rules.js';
import { fieldValue } from '../../registry/fields/field-model.js';
import { isInView } from '../../registry/fields/view.js';
import { builtModelOf, type ClassModel, modelOf } from '../../registry/model/model.js';
import { attempt } from '../../registry/support/attempt.js';
import { ANY, STRING } from '../../registry/types/built-ins.js';
import {
  type ClassNode,
  classNode,
  type EnvelopeNode,
  isByValue,
  isEnveloped,
  mapNode,
  type RecordNode,
  recordNode,
  type TypeNode,
  unrefined,
  withoutNull,
  withRules,
} from '../../registry/types/type-node.js';
import { takeNull } from '../../wire/input/structure.js';
import { LOWER_N, OPEN_BRACE } from '../../wire/text/ascii.js';
import { writtenKeyText } from '../calls/key-text.js';
import { withoutPatch } from '../calls/read-plan.js';
import { cleaned } from '../read/cleaning.js';
import type { ReadField, ReadPlan, ReadTable } from '../read/contract.js';
import {
  fieldDecoder,
  isForRest,
  isUnsetByNull,
  missingIn,
  noteCaseSensitivity,
  reportMissing,
  reportRepeats,
  skipUnknown,
} from '../read/fields.js';
import { isSettable } from '../read/instances.js';
import { asHolder } from '../read/intake.js';
import { atValues } from '../read/irregular.js';
import { isFull } from '../read/problems.js';
import type { Reader } from '../read/reader.js';
import { surveyFields } from '../read/survey.js';
import { verified } from '../read/verified.js';
import { giveMessages } from '../read/wording.js';
import { actsAsMap, actsAsRecord, isBareRecord } from '../rules/collections.js';
import { changeable, isShared } from '../rules/defaults.js';
import { keyFinder } from '../rules/entries.js';
import { type Entry, keyAt, NO_FIELDS, type Survey, surveyObject } from '../rules/keys.js';
import { mergedType } from '../rules/object-rule.js';
import { keepFromAfterRead } from './after-read.js';
import { Changes, looking, type Undo } from './changes.js';
import { checkAsClass, checkAsItsOwn, checkByRules, isClean, type Merged } from './checks.js';
import { chosenType, sameEnvelope } from './choice.js';
import { type Destination, entryDestinations, fieldDestination } from './destinations.js';
import { Holders, type OwnedField, toMergeInto } from './holders.js';
import { noteSecret } from './identity.js';
import { lastKeys } from './map-keys.js';
import { isRefillable, propertyIn, refill } from './properties.js';
import { addRebuild, valuesOf } from './rebuild.js';
import { type Merging, RelationReader } from './relation.js';
import { removeEntry, unsetField } from './removal.js';
import { keepOwnProperties } from './snapshots.js';

/** Consumes an object, and merges it into the target. */
type Merger = (reader: Reader, target: object) => void;

/** The type that a value shows by itself, if it is one that can be merged into. */
export function typeOfTarget(target: object): TypeNode | undefined {
  const prototype = prototypeOf(target);
  if (readRuleOf(prototype).kind !== 'none') return classNode(prototype);
  if (actsAsMap(target)) return mapNode(ANY, ANY);
  return isBareRecord(target) ? recordNode(ANY) : undefined;
}

export class Merge implements Merging {
  readonly changes = new Changes();
  /** Inside a collection, it is the plan for items. */
  plan: ReadPlan;
  /** The entities that this merge has made. As in `unmarshal`, their defaults do not stand in for required keys. */
  #made: Set<object> | undefined;
  /** The call names a type, so nothing is set that the type does not name. */
  readonly #isTyped: boolean;
  /** The merge is inside an instance that is being built anew. The old one keeps all that it holds, at any depth. */
  #isRebuilding: boolean = false;

  constructor(plan: ReadPlan, isTyped: boolean) {
    this.plan = plan;
    this.#isTyped = isTyped;
  }

  /** Gives nothing if the target has to be replaced. */
  mergerFor(declared: TypeNode, target: unknown, quoted: boolean): Merger | undefined {
    const merge = this.#uncheckedMerger(declared, target, quoted);
    const type = withoutNull(declared);
    const { rules } = type;
    if (merge === undefined || rules === undefined) return merge;
    return (reader: Reader, object: object): void => {
      const [start, problemCount] = [reader.pos, reader.problems.length];
      merge(reader, object);
      giveMessages(reader.problems, problemCount, rules, { at: start, below: [] });
      checkByRules(this.changes, { reader, start, target: object }, type);
    };
  }

  into(reader: Reader, type: ClassNode, entity: object, isNew: boolean): object | undefined {
    const merge = this.mergerFor(type, entity, false);
    if (merge === undefined) return undefined;
    if (isNew) this.#made = (this.#made ?? new Set<object>()).add(entity);
    const target = looking(reader.pos, (): object => changeable(entity, undefined));
    keepFromAfterRead(this.changes, reader, target);
    merge(reader, target);
    return target;
  }

  #uncheckedMerger(declared: TypeNode, target: unknown, quoted: boolean): Merger | undefined {
    if (typeof target !== 'object' || target === null) return undefined;
    const inner = withoutNull(declared);
    const hasEntries = entityOf(target)?.hasEntries === true;
    const type = inner.kind !== 'any' ? inner : hasEntries ? recordNode(ANY) : typeOfTarget(target);
    if (type?.kind === 'class') return this.#classMerger(type, target, hasEntries);
    if (type?.kind !== 'record' && type?.kind !== 'map') return undefined;
    if (registeredReader(type.builtIn) !== undefined) return undefined;
    const keyType = type.kind === 'map' ? type.key : ANY;
    if (actsAsMap(target) && typeof target.set === 'function') {
      return (reader: Reader, map: object): void =>
        this.#intoMap(reader, keyType, type.value, map as Map<unknown, unknown>, quoted);
    }
    const hasTextKeys = keyType.kind === 'any' || unrefined(keyType) === STRING;
    if (!hasTextKeys || !(hasEntries || actsAsRecord(target))) return undefined;
    return (reader: Reader, record: object): void => {
      const outer = this.#enterItems();
      const destinationOf = entryDestinations(record, type.value, quoted, this.plan);
      for (const { keyStart } of atValues(reader, surveyObject(reader, NO_FIELDS, true).entries)) {
        const sent = keyAt(reader, keyStart);
        const key = String(verified(reader, keyType, sent, { at: keyStart, below: [] }) ?? sent);
        if (!this.#removes(reader, record, key, keyStart)) this.#into(reader, destinationOf(key, keyStart));
      }
      this.plan = outer;
    };
  }

  /** Gives the plan to come back to. */
  #enterItems(): ReadPlan {
    const outer = this.plan;
    this.plan = outer.forItems;
    return outer;
  }

  /** Consumes the next value and gives true, if it is a `null` that deletes the entry. */
  #removes(reader: Reader, container: object, key: unknown, keyStart: number, refusal?: string): boolean {
    const isRemoved = this.plan.isMergePatch && takeNull(reader);
    if (isRemoved) removeEntry(this.changes, reader, container, key, keyStart, refusal);
    return isRemoved;
  }

  #classMerger(declared: ClassNode, target: object, hasEntries: boolean): Merger | undefined {
    if (!readsFields(declared) || builtModelOf(target) !== undefined) return undefined;
    const type = hasEntries ? declared : mergedType(declared, target, this.#isTyped);
    if (type === undefined) return undefined;
    return (reader: Reader, instance: object): void => {
      const [start, table] = [reader.pos, this.plan.table(type)];
      // A bound function takes none of the stack that deep nesting needs.
      const entries = asHolder(reader, this.#intoFields.bind(this, reader, table, instance));
      checkAsClass(this.changes, { reader, start, target: instance, entries }, table.model, this.plan);
    };
  }

  /** Consumes an object and gives true, if the old value is one that `construct` has built, and is of the type. */
  #rebuild(reader: Reader, destination: Destination, chosen: TypeNode, existing: object): boolean {
    const model = builtModelOf(existing);
    const declared = model && (chosen.kind === 'any' ? classNode(model.prototype) : chosen);
    const type = declared?.kind === 'class' && readsFields(declared) && mergedType(declared, existing, this.#isTyped);
    if (!type) return false;
    const [start, table, wasRebuilding] = [reader.pos, this.plan.table(type), this.#isRebuilding];
    const values = looking(destination.keyStart, (): object => valuesOf(existing, model as ClassModel));
    this.#isRebuilding = true;
    const entries = asHolder(reader, this.#intoFields.bind(this, reader, table, values));
    this.#isRebuilding = wasRebuilding;
    const rebuilt = addRebuild(this.changes, model as ClassModel, values, start, destination, existing);
    const merged = { reader, start, target: existing, rebuilt, entries };
    checkAsClass(this.changes, merged, table.model, this.plan);
    checkByRules(this.changes, merged, chosen);
    return true;
  }

  #intoEnvelope(reader: Reader, destination: Destination, type: EnvelopeNode, existing: object): boolean {
    const { keyStart, heldBy, decode } = destination;
    const envelope = sameEnvelope(reader, type, existing, this.plan, keyStart);
    if (envelope === undefined) return this.#replace(destination, decode(reader));
    // The envelope's own field knows nothing of the default of this one.
    isShared(existing, heldBy);
    const start = reader.pos;
    let result = existing;
    const set = (value: unknown, undoes: Undo[]): void => {
      result = type.decode(value, reader.context) as object;
      destination.set(result, undoes);
    };
    this.#into(reader, { ...destination, type: type.wire, get: (): object => envelope, set, entity: undefined });
    checkByRules(this.changes, { reader, start, target: existing, rebuilt: (): object => result }, type);
    return true;
  }

  /** A `clean` is given the merged value, and the other rules what it makes of that. */
  #intoCleaned(reader: Reader, destination: Destination, type: TypeNode, existing: object): boolean {
    const [start, bare, rules = []] = [reader.pos, unrefined(type), type.rules];
    let result: unknown = existing;
    let isReplaced = false;
    // The destination's decoder applies all rules by itself, and refuses what a `save` would not store.
    const decode = (from: Reader): unknown => {
      isReplaced = true;
      return destination.decode(from);
    };
    const set = (value: unknown, undoes: Undo[]): void => {
      if (isReplaced) {
        destination.set(value, undoes);
        return;
      }
      result = value;
      undoes.push(keepOwnProperties(value as object));
      for (const rule of rules) if (rule.kind === 'clean') result = cleaned(reader, rule, type, result, start);
      destination.set(result, undoes);
    };
    const isChanged = this.#into(reader, { ...destination, type: bare, decode, set });
    if (isReplaced) return isChanged;
    const others = withRules(
      bare,
      rules.filter((rule: Rule): boolean => !isClean(rule)),
    );
    checkByRules(this.changes, { reader, start, target: existing, rebuilt: (): object => result as object }, others);
    return isChanged;
  }

  /** Consumes a value, and gives whether it makes a change. */
  #into(reader: Reader, destination: Destination): boolean {
    const { keyStart, type, get, heldBy, relation, isConverted, quoted, decode } = destination;
    if (relation !== undefined) return this.#replace(destination, this.#related(reader, destination, relation));
    if (reader.bytes[reader.pos] !== OPEN_BRACE || isConverted) return this.#replace(destination, decode(reader));
    const existing = looking(keyStart, get);
    const chosen = chosenType(reader, type, existing, this.plan, keyStart);
    if (chosen !== undefined && withoutNull(chosen).rules?.some(isClean))
      return this.#intoCleaned(reader, destination, withoutNull(chosen), existing as object);
    if (chosen !== undefined && isEnveloped(chosen))
      return this.#intoEnvelope(reader, destination, chosen, existing as object);
    if (chosen !== undefined && this.#rebuild(reader, destination, chosen, existing as object)) return true;
    const merge = chosen && this.mergerFor(chosen, existing, quoted);
    if (merge === undefined) return this.#replace(destination, this.#embedded(reader, destination) ?? decode(reader));
    const target = looking(keyStart, (): object => toMergeInto(existing as object, heldBy, this.#isRebuilding));
    merge(reader, target);
    if (target === existing) keepFromAfterRead(this.changes, reader, target, destination.set);
    return this.#replace(destination, target);
  }

  #related(reader: Reader, { type, isConverted, quoted, decode }: Destination, relation: Relation): unknown {
    const outer = this.plan;
    if (relation.isMany) this.plan = withoutPatch(outer).forItems;
    const related = new RelationReader(this, relation).read(reader, isConverted ? undefined : type, quoted, decode);
    this.plan = outer;
    return related;
  }

  /** A new part of an entity is merged into as well, since it may have relations. Nothing for any other object. */
  #embedded(reader: Reader, { type: declared, entity }: Destination): object | undefined {
    const type = withoutNull(declared);
    if (entity?.embedded === undefined || type.kind !== 'class' || !readsFields(type)) return undefined;
    const { model, create } = this.plan.table(type);
    const part = model.construct === undefined ? entity.embedded(type.prototype, create) : undefined;
    return part && this.into(reader, type, part, true);
  }

  /** A library's list stays, and takes the items. */
  #replace({ keyStart, type, get, set, culprit, heldBy }: Destination, value: unknown): boolean {
    if (value === undefined) return false;
    const list = value !== null && withoutNull(type).kind === 'list' ? attempt(get) : undefined;
    const isRefilled = list !== undefined && !this.#isRebuilding && isRefillable(list) && !isShared(list, heldBy);
    this.changes.add(keyStart, culprit, (undoes: Undo[]): void =>
      set(isRefilled ? refill(list, value as Iterable<unknown>, undoes) : value, undoes),
    );
    return true;
  }

  #intoMap(reader: Reader, keyType: TypeNode, valueType: TypeNode, map: Map<unknown, unknown>, quoted: boolean): void {
    const outer = this.#enterItems();
    const plan = this.plan;
    const textOf = (key: unknown): string | undefined => writtenKeyText(keyType, key, reader.context, plan.view);
    const keyIn = keyFinder(map, textOf, !isByValue(keyType));
    const { entries } = surveyObject(reader, NO_FIELDS, true);
    const destinationOf = entryDestinations(map, valueType, quoted, plan);
    const keys = lastKeys(reader, entries, keyType, withoutPatch(plan));
    for (const { keyStart } of atValues(reader, entries)) {
      if (keys.has(keyStart)) {
        const key = looking(keyStart, (): unknown => keyIn(keys.get(keyStart)));
        if (!this.#removes(reader, map, key, keyStart)) this.#into(reader, destinationOf(key, keyStart));
      } else if (!(plan.isMergePatch && takeNull(reader))) {
        // Its problems count, as they do in a new Map.
        plan.decoder(valueType, quoted)(reader);
      }
    }
    this.plan = outer;
  }

  /** Gives the entries that count. */
  #intoFields(reader: Reader, table: ReadTable, target: object): readonly Entry<ReadField>[] {
    const start = reader.pos;
    const survey = surveyFields(reader, table);
    const holders = new Holders(
      target,
      entityOf(target, table.model.prototype),
      this.plan.isPartial,
      this.#isRebuilding,
    );
    const others: Entry<ReadField>[] = [];
    for (const entry of atValues(reader, survey.entries)) {
      const { field, keyStart } = entry;
      if (field !== undefined) {
        const destination = this.#field(reader, table, field, holders, keyStart);
        if (destination !== undefined && this.#into(reader, destination)) holders.use(field.model);
      } else if (isForRest(table, reader, entry)) {
        others.push(entry);
      } else {
        skipUnknown(table, reader, keyStart);
      }
    }
    if (others.length > 0) this.#intoRest(reader, table, others, holders, start);
    this.#finish({ reader, start, target }, table, survey, holders);
    return survey.entries;
  }

  /** A method of its own, so that its variables take none of the stack that deep nesting needs. */
  #finish(merged: Merged, table: ReadTable, survey: Survey<ReadField>, holders: Holders): void {
    const { reader, start, target } = merged;
    this.#isRebuilding = holders.isRebuilt;
    holders.close(this.changes, reader, start);
    reportRepeats(table, reader, survey);
    // A stored object may have been loaded without a field that only its own class requires.
    const isUnset = ({ model }: ReadField): boolean =>
      this.#made?.has(target) ||
      (model.required && looking(start, (): unknown => fieldValue(model, target)) === undefined);
    if (table.required.length > 0 && !isFull(reader)) reportMissing(missingIn(table, survey).filter(isUnset), reader);
    for (const [type, object] of holders.ofOtherClasses())
      checkAsItsOwn(this.changes, { reader, start, target: object }, modelOf(type), this.plan);
  }

  /** Gives nothing for a field that input may not set. */
  #field(
    reader: Reader,
    table: ReadTable,
    declared: ReadField,
    holders: Holders,
    keyStart: number,
  ): Destination | undefined {
    const isNull = reader.bytes[reader.pos] === LOWER_N;
    if (declared.outer !== undefined && isNull && this.plan.isMergePatch) {
      this.#unsetOuter(reader, table, declared.outer.table, holders, keyStart);
      return undefined;
    }
    // What stands in the place of an outer object is only checked.
    if (declared.outer !== undefined) declared.decode(reader);
    if (declared.outer !== undefined || declared.model.readOnly) return undefined;
    const owned = looking(keyStart, (): OwnedField => holders.withOwner(declared.model));
    const { field } = owned;
    this.#isRebuilding = owned.isRebuilt;
    if (!isInView(field, this.plan.view)) skipUnknown(table, reader, keyStart);
    if (!isSettable(field, this.plan)) return undefined;
    if (field.writeOnly) noteSecret(reader);
    if (isNull && this.plan.isMergePatch && isUnsetByNull(field)) {
      // A column has no other way to be empty.
      if (owned.entity && !owned.entity.storesAbsence && field.isNullable())
        return fieldDestination(owned, fieldDecoder(field, withoutPatch(this.plan)), keyStart);
      if (unsetField(this.changes, reader, owned, keyStart)) holders.use(declared.model);
      return undefined;
    }
    // Where it would count as missing, `null` takes nothing from an object that is there.
    const isLenient = isNull && field.isRequiredByLimit && !this.plan.isMergePatch && !this.#made?.has(owned.owner);
    const own = isLenient ? { ...field, isRequiredByLimit: false } : field;
    return fieldDestination(owned, own === declared.model ? declared.decode : fieldDecoder(own, this.plan), keyStart);
  }

  /** `null` for the outer object of paths stands for `null` in each of its fields. */
  #unsetOuter(reader: Reader, table: ReadTable, { fields }: ReadTable, holders: Holders, keyStart: number): void {
    const { pos } = reader;
    for (const inner of fields) {
      const field = inner.whole ?? inner;
      reader.pos = pos;
      const destination = this.#field(reader, table, field, holders, keyStart);
      if (destination !== undefined && this.#into(reader, destination)) holders.use(field.model);
    }
  }

  #intoRest(
    reader: Reader,
    table: ReadTable,
    entries: readonly Entry<ReadField>[],
    holders: Holders,
    start: number,
  ): void {
    const { field, owner, entity, isRebuilt, refusal } = looking(
      start,
      (): OwnedField => holders.withOwner((table.rest as ReadField).model),
    );
    if (!isSettable(field, this.plan)) {
      for (const { keyStart } of atValues(reader, entries)) skipUnknown(table, reader, keyStart);
      return;
    }
    const { type, asString, access, label } = field;
    this.#isRebuilding = isRebuilt;
    const { get, set } = propertyIn(owner, field, entity);
    const record = looking(start, (): object => {
      const existing = get();
      if (entityOf(existing)?.hasEntries) return existing as object;
      return actsAsRecord(existing) || actsAsMap(existing) ? toMergeInto(existing, { owner, access }, isRebuilt) : {};
    });
    const outer = this.#enterItems();
    const unsaved = refusal ?? looking(start, (): string | undefined => entity?.refusal?.(field.property));
    const destinationOf = entryDestinations(record, (type as RecordNode).value, asString, this.plan, unsaved);
    for (const { keyStart } of atValues(reader, entries)) {
      const key = keyAt(reader, keyStart);
      noteCaseSensitivity(table, reader, record, key);
      if (field.writeOnly) noteSecret(reader);
      if (!this.#removes(reader, record, key, keyStart, unsaved)) this.#into(reader, destinationOf(key, keyStart));
    }
    this.plan = outer;
    if (unsaved !== undefined) return;
    this.changes.add(start, `Setting ${label}`, (undoes: Undo[]): void => set(record, undoes));
    holders.use(field);
  }
}
