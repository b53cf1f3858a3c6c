// Plain objects and arrays under `t.any`, written with the position in a local.

import { within } from '../../errors/trail.js';
import { prototypeOf, writeHookOf, writeRuleOf } from '../../registry/dispatch/rules.js';
import { remember } from '../../registry/support/memo.js';
import { closerOf, nestedTooDeep, putBoolean } from '../../wire/output/output.js';
import { deferString } from '../../wire/output/text-batch.js';
import { NUMBER_SIZE, putNumber } from '../../wire/output/write-number.js';
import { COMMA, OPEN_BRACE, OPEN_BRACKET, WORD_NULL } from '../../wire/text/ascii.js';
import { Flags } from '../settings/flags.js';
import { BY_VALUE } from './by-rule.js';
import type { Encode, OwnTest, WritePlan } from './contract.js';
import { type Key, KeyCache } from './key-cache.js';
import { sortKeys } from './sort-keys.js';
import { enterObject, leaveObject, type WriteState } from './state.js';

const { hasOwnProperty: hasOwn } = Object.prototype;
const ROOM = NUMBER_SIZE + 2;
/** In place of a position: the value wrote nothing, and the position is the writer's `length`. */
const NOTHING = -1;

/** Whether plain data is written as native JSON writes it, but for escaping and the order of keys. */
export function isPlainDataUsual(flags: number, plan: WritePlan): boolean {
  const isUsual = ({ prototype }: { prototype: object }): boolean => writeRuleOf(prototype).kind === 'builtIn';
  const unusual = Flags.PrettySpaces | Flags.OmitEmpty | Flags.NeedQuotes;
  const isOrdinary = !plan.omitsCycles && !plan.keepsPromises;
  return ((flags | plan.flags) & unusual) === 0 && isOrdinary && [String, Number, Boolean, Array].every(isUsual);
}

export function hasNoHook(object: { toJSON?: unknown; then?: unknown }): boolean {
  return object.toJSON === undefined && object.then === undefined && writeHookOf(object) === undefined;
}

function open(writer: WriteState, container: object, at: number): void {
  enterObject(writer, container, BY_VALUE);
  if (++writer.depth > writer.maxDepth) throw nestedTooDeep(writer);
  writer.openers[writer.depth] = at;
}

/** Equals `closeContainer`. */
function close(writer: WriteState, at: number, opener: number): number {
  const start = writer.openers[writer.depth--];
  if (at + 2 > writer.capacity) writer.grow(at, 2);
  const end = at === start ? at + 1 : at;
  writer.view.setUint8(start, opener);
  writer.view.setUint8(end, closerOf(opener));
  leaveObject(writer);
  return end + 1;
}

/** The items of a list mostly have one class, which then need not be looked up for each. */
interface ClassEncoder {
  readonly test: OwnTest;
  readonly encode: Encode;
}

function putEncoded(writer: WriteState, at: number, encode: Encode, value: unknown): number {
  writer.length = at;
  const { mark } = writer;
  if (value !== undefined) encode(writer, value);
  return writer.mark === mark ? NOTHING : writer.length;
}

export function isInstance(value: unknown): value is object {
  return typeof value === 'object' && value !== null && value.constructor !== Object && !Array.isArray(value);
}

/** Equals the encoder of `t.any` wherever `isPlainDataUsual` holds, and hands it every value with a rule. */
export class PlainData {
  readonly #flags: number;
  readonly #keepsSignOfZero: boolean;
  readonly #byRule: (prototype: object) => Encode;
  readonly #byValue: Encode;
  readonly #keys: KeyCache;
  readonly #encoderOf: (prototype: object) => ClassEncoder;

  constructor(flags: number, plan: WritePlan, byValue: Encode, byRule: (prototype: object) => Encode) {
    this.#flags = flags;
    this.#keepsSignOfZero = plan.isForPlain;
    this.#byValue = byValue;
    this.#byRule = byRule;
    this.#keys = new KeyCache(flags);
    const encoders = new WeakMap<object, ClassEncoder>();
    const makeEncoder = (prototype: object): ClassEncoder => ({
      test: plan.ownTest(prototype),
      encode: byRule(prototype),
    });
    this.#encoderOf = (prototype: object): ClassEncoder => remember(encoders, prototype, makeEncoder);
  }

  write(writer: WriteState, value: unknown): void {
    const end = this.#put(writer, writer.length, value, this.#keys.unknown);
    if (end !== NOTHING) writer.length = end;
  }

  /** `under` is the key that it stands under. */
  #put(writer: WriteState, at: number, value: unknown, under: Key): number {
    if (typeof value === 'string') return deferString(writer, at, value, this.#flags);
    if (at + ROOM > writer.capacity) writer.grow(at, ROOM);
    if (typeof value === 'number' && value - value === 0 && (value !== 0 || !this.#keepsSignOfZero))
      return putNumber(writer.buffer, writer.view, at, value);
    if (typeof value === 'boolean') return putBoolean(writer.view, at, value);
    if (value !== null) return this.#putOther(writer, at, value, under);
    writer.view.setInt32(at, WORD_NULL, true);
    return at + 4;
  }

  #putOther(writer: WriteState, at: number, value: unknown, under: Key): number {
    let encode = this.#byValue;
    if (typeof value === 'object') {
      if (Array.isArray(value) && value.constructor === Array) return this.#putArray(writer, at, value, under);
      const prototype = prototypeOf(value);
      if (prototype === Object.prototype && hasNoHook(value as object))
        return this.#putObject(writer, at, value as never, under);
      encode = this.#byRule(prototype);
    }
    return putEncoded(writer, at, encode, value);
  }

  #encoderFor(item: object): ClassEncoder | undefined {
    const prototype = prototypeOf(item);
    return prototype === Object.prototype ? undefined : this.#encoderOf(prototype);
  }

  #putArray(writer: WriteState, start: number, items: readonly unknown[], under: Key): number {
    open(writer, items, start);
    let at = start;
    let index = 0;
    let known: ClassEncoder | undefined;
    try {
      for (const count = items.length; index < count; index++) {
        if (at + 1 > writer.capacity) writer.grow(at, 1);
        writer.view.setUint8(at++, COMMA);
        const item = items[index];
        if (!isInstance(item)) known = undefined;
        else if (!known?.test.holds(item)) known = this.#encoderFor(item);
        const end =
          known === undefined ? this.#put(writer, at, item, under) : putEncoded(writer, at, known.encode, item);
        at = end === NOTHING ? this.#put(writer, writer.length, null, under) : end;
      }
    } catch (error) {
      throw within(error, index);
    }
    return close(writer, at, OPEN_BRACKET);
  }

  #putObject(writer: WriteState, start: number, object: Record<string, unknown>, under: Key): number {
    open(writer, object, start);
    let at = start;
    let text: string | undefined;
    let previous: Key | undefined;
    try {
      if ((this.#flags & Flags.SortMapKeys) !== 0) {
        for (text of sortKeys(Object.keys(object))) {
          previous = this.#keys.after(previous, under, text);
          at = this.#putEntry(writer, at, previous, text, object[text]);
        }
      } else {
        // Engines turn this loop, with this very test, into a walk over the object's slots.
        for (const name in object) {
          if (!hasOwn.call(object, name)) continue;
          text = name;
          previous = this.#keys.after(previous, under, name);
          at = this.#putEntry(writer, at, previous, name, object[name]);
        }
      }
    } catch (error) {
      throw within(error, text);
    }
    return close(writer, at, OPEN_BRACE);
  }

  #putEntry(writer: WriteState, at: number, key: Key, text: string, value: unknown): number {
    const valueStart = this.#keys.put(writer, at, key, text);
    const end = this.#put(writer, valueStart, value, key);
    return end === NOTHING ? writer.length - (valueStart - at) : end;
  }
}
