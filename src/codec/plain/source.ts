// Turns what `fromPlain` is given into JSON text for the decoders. It follows the type that the text will be read as,
// and so leaves out what nothing reads. A value that JSON has no form for is noted in `live`, by its offset.
//
// `held` is the type under which an instance holds a value. It is `t.any` for a value that no field holds.

import { type JsonError, MarshalerError, UnsupportedValueError } from '../../errors/errors.js';
import type { PathSegment } from '../../errors/path.js';
import { aboutValue, within } from '../../errors/trail.js';
import { isBuiltIn, isCustom, prototypeOf, unwrapped, writeRuleOf } from '../../registry/dispatch/rules.js';
import { inherits } from '../../registry/support/prototypes.js';
import { ANY } from '../../registry/types/built-ins.js';
import {
  type ClassNode,
  classNode,
  isByValue,
  isEnveloped,
  type MapNode,
  namesClass,
  type TypeNode,
  takesNull,
  type UnionNode,
  withoutLazy,
} from '../../registry/types/type-node.js';
import { closeContainer, openContainer, writeByte, writeNull } from '../../wire/output/output.js';
import { endBatching } from '../../wire/output/text-batch.js';
import { writeString } from '../../wire/output/write-string.js';
import { COMMA, OPEN_BRACE, OPEN_BRACKET } from '../../wire/text/ascii.js';
import { builtInTag } from '../../wire/text/platform.js';
import { writePlan } from '../calls/write-plan.js';
import { optionsByKind } from '../kinds/one-of.js';
import { actsAsMap, actsAsRecord, itemsOf, shapeOf } from '../rules/collections.js';
import { isOfType, objectRule, optionFor, writesFields } from '../rules/object-rule.js';
import { type Place, placeOf } from '../rules/place.js';
import { disclose, type Subject, userCodeError } from '../rules/secrecy.js';
import { memberOf } from '../rules/union-member.js';
import type { WritePlan } from '../write/contract.js';
import { wireValue } from '../write/convert.js';
import { type Key, KeyCache } from '../write/key-cache.js';
import { mapKeyTexts } from '../write/map-key.js';
import { writeText } from '../write/raw.js';
import { writeBoolean, writeLiteral, writeNumber } from '../write/scalars.js';
import { enterObject, leaveObject, type WriteSettings, type WriteState, writePastLimit } from '../write/state.js';
import { dateTypeAt, hasJsonForm, isData, isJsonScalar, isKeptAt, standInAt } from './forms.js';
import { fitsAsContainer, innerType } from './held.js';
import { entriesUnder, instanceEntries, type SourceEntry } from './instance-entries.js';

const keys = new KeyCache(0);

/** Properties that have been read already, by their object and key. */
export type KnownValues = ReadonlyMap<object, ReadonlyMap<string, unknown>>;

/** Writes a container. Nothing for a value that has been written already. */
type Rest = (() => void) | undefined;

export class PlainSource {
  live: Map<number, unknown> | undefined;
  readonly #subject: Subject;
  /** After an error, these still lead to its place. */
  readonly #segments: PathSegment[] = [];
  readonly #known: KnownValues | undefined;
  #lastKey: Key | undefined;
  #writer!: WriteState;
  #plan!: WritePlan;

  constructor(subject: Subject, known: KnownValues | undefined) {
    this.#subject = subject;
    this.#known = known;
  }

  write(writer: WriteState): void {
    // Values are noted by their offsets, which a batch would move.
    endBatching(writer);
    this.#writer = writer;
    this.#plan = writePlan(writer.settings as WriteSettings);
    try {
      this.#begin(this.#subject.value, ANY, placeOf([this.#subject.type]))?.();
    } catch (error) {
      throw this.#located(error);
    }
  }

  #located(thrown: unknown): JsonError {
    const { segments, secrecy } = disclose(this.#subject, this.#segments);
    let error = within(thrown, undefined);
    if (error.code === 'CYCLE') {
      error = aboutValue(new UnsupportedValueError('This value contains itself. Break the cycle.', 'CYCLE'));
    } else if (secrecy !== 'open' && error instanceof MarshalerError) {
      error = aboutValue(userCodeError('A getter, hook or codec', error, secrecy));
    } else if (secrecy === 'secret') {
      // This drops the keys that the error has collected inside the value.
      aboutValue(error);
    }
    return segments.reduceRight(within, error);
  }

  /** The caller writes a container, once the frames that have picked its form have left the stack. */
  #begin(value: unknown, held: TypeNode, place: Place): Rest {
    return isByValue(held) ? this.#byValue(value, held, place) : this.#asHeld(value, held, place);
  }

  #byValue(value: unknown, held: TypeNode, place: Place): Rest {
    if (this.#wroteScalar(value)) return undefined;
    if (place.types.length === 0) return void writeNull(this.#writer);
    if (!isData(value)) return this.#liveValue(value, held, place);
    if (Array.isArray(value)) return this.#items.bind(this, value, itemsOf(value) ?? value, held, place);
    return this.#properties.bind(this, value as object, held, place);
  }

  #wroteScalar(value: unknown): boolean {
    const writer = this.#writer;
    if (typeof value === 'string') writeString(writer, value, 0);
    else if (typeof value === 'boolean') writeBoolean(writer, value, false);
    else if (Number.isFinite(value)) writeNumber(writer, value as number, false);
    else if (value === null) writeNull(writer);
    else return false;
    return true;
  }

  /** Deals with the types that choose among others, convert a value, or give a row its fields. */
  #asHeld(value: unknown, held: TypeNode, place: Place): Rest {
    if (held.kind === 'lazy') return this.#begin(value, withoutLazy(held), place);
    if (value === undefined || (value === null && !takesNull(held))) return this.#byValue(value, held, place);
    const inner = unwrapped(value);
    const option =
      held.kind === 'oneOf' && value !== null ? optionFor(held, optionsByKind(held, this.#plan), value) : undefined;
    if (held.kind === 'codec')
      return this.#begin(wireValue(held.encode, value, this.#writer.context), held.wire, place);
    if (!Object.is(inner, value)) return this.#begin(inner, held, place);
    if (held.kind === 'nullable' && value !== null) return this.#begin(value, held.inner, place);
    if (option !== undefined) return this.#begin(value, option, place);
    if (isJsonScalar(value) && value !== null) return this.#encode(value, held);
    if (value === null || !namesClass(held)) return this.#byValue(value, held, place);
    return typeof value === 'object' ? this.#underClasses(value, held, place) : this.#encode(value, held);
  }

  /** The type that holds the value names classes, whose rules apply to all that is inside. */
  #underClasses(value: object, held: TypeNode, place: Place): Rest {
    const declared = held.kind === 'union' ? memberOf(held, value) : held;
    const rule = declared?.kind === 'class' && writesFields(declared) ? objectRule(declared, value, false) : undefined;
    if (rule?.kind === 'class' && writesFields(rule.type)) {
      if (prototypeOf(value) === rule.type.prototype && rule.type.limits.length === 0) this.#note(value);
      return this.#instance.bind(this, value, rule.type, place);
    }
    if (fitsAsContainer(value, held)) return this.#container(value, held, place);
    const isKept = held.kind === 'class' && isKeptAt(place, value) && inherits(value, held.prototype);
    return isKept ? this.#standIn(value, place) : this.#encode(value, held);
  }

  #liveValue(value: unknown, held: TypeNode, place: Place): Rest {
    if (isKeptAt(place, value)) return this.#standIn(value, place);
    const inner = unwrapped(value);
    if (!Object.is(inner, value)) return this.#begin(inner, held, place);
    if (value === undefined) {
      // It counts as `null`, but a message calls it by its name.
      this.#note(value);
      return void writeNull(this.#writer);
    }
    if (!hasJsonForm(value)) return this.#standIn(value, place);
    // The wire type of a codec is promised its wire form, even if that type is `t.any`.
    if (!isCustom(writeRuleOf(prototypeOf(value)))) this.#note(value);
    return this.#jsonForm(value as object | bigint, held, place);
  }

  /** An encoder may write nothing, as for the hidden key of an entity. */
  #encode(value: unknown, type: TypeNode): undefined {
    const start = this.#writer.length;
    this.#plan.encoder(type, 0)(this.#writer, value);
    if (this.#writer.length === start) writeNull(this.#writer);
  }

  #note(value: unknown, ahead: number = 0): void {
    this.live ??= new Map();
    this.live.set(this.#writer.length + ahead, value);
  }

  #standIn(value: unknown, place: Place): undefined {
    this.#note(value);
    writeText(this.#writer, standInAt(place, value, this.#plan), 0);
  }

  #jsonForm(value: object | bigint, held: TypeNode, place: Place): Rest {
    if (typeof value === 'bigint') {
      const isText = place.has('string') && !place.has('bigint') && !place.has('number');
      return void writeLiteral(this.#writer, String(value), isText);
    }
    const prototype = prototypeOf(value);
    const takesItems = place.has('list') || place.has('tuple');
    const envelope = place.types.find(isEnveloped);
    if (envelope !== undefined && isOfType(envelope, value)) return this.#begin(value, envelope, place);
    if (writeRuleOf(prototype).kind === 'fields') {
      const union = place.types.find((type: TypeNode): type is UnionNode => type.kind === 'union');
      const member = union && memberOf(union, value);
      const isMember = member !== undefined && inherits(value, member.prototype);
      return this.#instance.bind(this, value, classNode(prototype, [], isMember ? member.tags : []), place);
    }
    if (actsAsMap(value) || actsAsRecord(value) || (takesItems ? itemsOf(value) : shapeOf(value)) !== undefined)
      return this.#container(value, held, place);
    return this.#encode(value, builtInTag(value) === 'Date' ? dateTypeAt(place, held) : held);
  }

  #container(value: object, held: TypeNode, place: Place): Rest {
    const items = actsAsRecord(value) ? undefined : itemsOf(value);
    if (items !== undefined) return this.#items.bind(this, value, items, held, place);
    if (actsAsMap(value)) return this.#mapEntries.bind(this, value, held, place);
    return this.#properties.bind(this, value, held, place);
  }

  #open(container: object, rule: TypeNode): void {
    enterObject(this.#writer, container, rule);
    openContainer(this.#writer);
  }

  #close(opener: number): void {
    closeContainer(this.#writer, opener, false);
    leaveObject(this.#writer);
  }

  #items(list: object, items: ArrayLike<unknown>, held: TypeNode, place: Place): void {
    this.#open(list, held);
    for (let index = 0; index < items.length; index++) {
      writeByte(this.#writer, COMMA);
      this.#segments.push(index);
      const item = items[index];
      if (held !== ANY || !this.#wroteScalar(item))
        this.#begin(item, innerType(held, index), place.below(index).place)?.();
      this.#segments.pop();
    }
    this.#close(OPEN_BRACKET);
  }

  #properties(object: object, held: TypeNode, place: Place): void {
    if (place.wantsSource()) this.#note(object);
    this.#open(object, held);
    const inner = innerType(held, 0);
    for (const key of Object.keys(object)) this.#entry(key, this.#property(object, key, place), inner, place);
    this.#close(OPEN_BRACE);
  }

  /** A getter that fails under an unknown key does not count. */
  #property(object: object, key: string, place: Place): unknown {
    const known = this.#known?.get(object)?.get(key);
    if (known !== undefined) return known;
    try {
      return (object as Record<string, unknown>)[key];
    } catch (error) {
      if (place.below(key).place.types.length === 0) return null;
      this.#segments.push(key);
      throw error;
    }
  }

  #mapEntries(map: Map<unknown, unknown>, held: TypeNode, place: Place): void {
    const wanted = place.types.find((type: TypeNode): type is MapNode => type.kind === 'map')?.key;
    const keyType = held.kind === 'map' ? held.key : wanted?.kind === 'date' ? wanted : ANY;
    const keepsKeys = wanted?.kind === 'any' && !namesClass(keyType) && isBuiltIn(map, Map.prototype);
    const given = keepsKeys ? [...map.keys()] : [];
    this.#open(map, held);
    let index = 0;
    for (const [text, item] of mapKeyTexts(keyType, this.#plan)(this.#writer, map)) {
      const key = given[index++];
      // The key stands after its comma.
      if (key !== undefined && key !== text && item !== undefined) this.#note(key, 1);
      this.#entry(text, item, innerType(held, 0), place);
    }
    this.#close(OPEN_BRACE);
  }

  /** With `given`, it writes an outer object of the instance. One method serves both, which spares the stack. */
  #instance(instance: object, type: ClassNode, place: Place, given?: readonly SourceEntry[]): void {
    this.#open(given ?? instance, type);
    const entries = given ?? instanceEntries(type, instance, this.#plan.view);
    let outerKeys: Set<string> | undefined;
    for (const { key, innerKeys, type: held, value, isWriteOnly } of entries) {
      if (innerKeys !== undefined) {
        outerKeys ??= new Set();
        if (outerKeys.size < outerKeys.add(key).size) this.#outer(key, entriesUnder(entries, key), type, place);
        continue;
      }
      const step = place.below(key);
      if (isWriteOnly && !step.isField && !step.isSecret) continue;
      this.#segments.push(key);
      const item = value();
      this.#segments.pop();
      if (item !== undefined) this.#entry(key, item, held, place);
    }
    this.#close(OPEN_BRACE);
  }

  /** The outer object of paths, which is left out if it has nothing in it. */
  #outer(key: string, entries: readonly SourceEntry[], type: ClassNode, place: Place): void {
    const writer = this.#writer;
    const start = writer.length;
    this.#key(key);
    const valueStart = writer.length;
    this.#segments.push(key);
    const write = this.#instance.bind(this, entries, type, place.below(key).place, entries);
    if (writer.depth < writer.maxDepth) write();
    else writePastLimit(writer, write);
    this.#segments.pop();
    if (writer.length - valueStart === '{}'.length) writer.length = start;
  }

  #key(key: string): void {
    this.#lastKey = keys.after(this.#lastKey, keys.unknown, key);
    this.#writer.length = keys.put(this.#writer, this.#writer.length, this.#lastKey, key);
  }

  /** `undefined` is a missing key, and a method is no key, unless the object is kept whole. */
  #entry(key: string, value: unknown, held: TypeNode, outer: Place): void {
    const writer = this.#writer;
    const start = writer.length;
    this.#key(key);
    if (held === ANY && this.#wroteScalar(value)) return;
    const { place } = outer.below(key);
    if (value === undefined ? !outer.has('any') : typeof value === 'function' && place.types.length === 0) {
      writer.length = start;
      return;
    }
    this.#segments.push(key);
    this.#begin(value, held, place)?.();
    this.#segments.pop();
  }
}
