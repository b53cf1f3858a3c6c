// Writes a class that has only class-transformer's decorators. They choose the keys, and classwire writes the values.

import { builtInItemsOf } from '../../codec/rules/collections.js';
import { isPretty } from '../../codec/settings/flags.js';
import { objectEncoder } from '../../codec/write/by-rule.js';
import type { Encode, WritePlan } from '../../codec/write/contract.js';
import { writeEntry, writeItem } from '../../codec/write/entries.js';
import { enterObject, leaveObject, type WriteState } from '../../codec/write/state.js';
import { within } from '../../errors/trail.js';
import type { WriteRule } from '../../registry/dispatch/rule-contract.js';
import { prototypeOf, unwrapped, writeRuleOf } from '../../registry/dispatch/rules.js';
import { borrowerOf } from '../../registry/fields/view.js';
import { remember } from '../../registry/support/memo.js';
import { ANY } from '../../registry/types/built-ins.js';
import { type Class, classNode } from '../../registry/types/type-node.js';
import { closeContainer, openContainer } from '../../wire/output/output.js';
import { OPEN_BRACE, OPEN_BRACKET } from '../../wire/text/ascii.js';
import { type Storage, TO_PLAIN } from './metadata.js';
import { isLeftAlone, occasion, type Replying } from './occasion.js';
import { shownByToJSON, stepsWithin } from './own-to-json.js';
import { type Bag, classOf, convertScalar, isObject, NO_TARGET, NOT_SCALAR, type Target } from './target.js';
import { Transformation } from './transformation.js';

/** The rules of the classes that have only class-transformer's decorators. */
export const bridgedRules = new WeakSet<WriteRule>();

/** For the view with this key. */
interface Rules {
  readonly key: string;
  readonly forCalls: Transformation;
  readonly forReplies: WeakMap<Replying, Transformation>;
}

export class DecoratedEncoder {
  readonly #storage: Storage;
  readonly #plan: WritePlan;
  /** Transforms are told the groups and the version, in which the calls that share a plan may differ. */
  #rules: Rules | undefined;
  readonly #asNative: Encode;

  constructor(storage: Storage, plan: WritePlan) {
    this.#storage = storage;
    this.#plan = plan;
    this.#asNative = objectEncoder(ANY, plan.flags, plan);
  }

  writeObject(writer: WriteState, value: Bag, type: unknown, target: Target): void {
    const { flags } = this.#plan;
    const isClass = typeof type === 'function' && !target.isMap;
    // A route that names a type has asked for the rules.
    const mayBeLeft = isClass && target.tag === undefined && !this.#plan.isTyped;
    if (mayBeLeft && isLeftAlone(this.#storage, type, occasion())) {
      this.#asNative(writer, value);
      return;
    }
    const shown = isClass ? shownByToJSON(value) : value;
    if (!isObject(shown) || Array.isArray(shown)) {
      this.#write(writer, shown, NO_TARGET);
      return;
    }
    const rules = this.#rulesNow();
    const all = rules.stepsFor(value, type, target);
    openContainer(writer);
    for (const step of shown === value
      ? all
      : stepsWithin(shown, value, all, target.tag, rules.hides.bind(rules, type))) {
      try {
        const owner = 'isFinal' in step ? shown : value;
        const item = rules.outgoing(rules.read(owner, step, target.tag), step, owner);
        const inner = target.isMap ? { type } : rules.targetOf(step, item, value, type, undefined);
        writeEntry(
          writer,
          String(step.to),
          (_: WriteState, same: unknown): void => this.#write(writer, same, inner),
          item,
          flags,
        );
      } catch (error) {
        throw within(error, String(step.to));
      }
    }
    closeContainer(writer, OPEN_BRACE, isPretty(flags));
  }

  #rulesNow(): Transformation {
    const now = occasion();
    const view = borrowerOf(this.#plan.view);
    const make = (replying?: Replying): Transformation =>
      Transformation.forView(this.#storage, TO_PLAIN, view, replying);
    if (this.#rules?.key !== view.key) this.#rules = { key: view.key, forCalls: make(), forReplies: new WeakMap() };
    return typeof now === 'string' ? this.#rules.forCalls : remember(this.#rules.forReplies, now, make);
  }

  #write(writer: WriteState, given: unknown, target: Target): void {
    const plan = this.#plan;
    const { type, tag, isMap, itemsBy } = target;
    const value = unwrapped(given);
    if (value === undefined) return;
    const hasAim = type !== undefined || tag !== undefined || itemsBy !== undefined;
    const items = hasAim && !ArrayBuffer.isView(value) ? builtInItemsOf(value) : undefined;
    if (items !== undefined) {
      this.#writeItems(writer, items, target);
      return;
    }
    const scalar = value === null || isMap || type === undefined ? NOT_SCALAR : convertScalar(value, type);
    const prototype =
      scalar === NOT_SCALAR && hasAim && isObject(value) ? this.#prototypeFor(value, target) : undefined;
    const kind = prototype && writeRuleOf(prototype).kind;
    const own =
      isObject(value) && scalar === NOT_SCALAR && !isMap && tag === undefined ? prototypeOf(value) : undefined;
    if (own !== undefined && (prototype ?? own) === own && bridgedRules.has(writeRuleOf(own))) {
      // Equals the class's encoder, with fewer calls on the stack for each level.
      if (!enterObject(writer, value, writeRuleOf(own))) return;
      this.writeObject(writer, value as Bag, own.constructor, NO_TARGET);
      leaveObject(writer);
    } else if (prototype === undefined) {
      plan.encoder(ANY, plan.flags)(writer, scalar === NOT_SCALAR ? value : scalar);
    } else if (!isMap && (tag === undefined || kind === 'fields')) {
      const tags = tag?.value === undefined ? [] : [{ key: tag.key, value: tag.value }];
      plan.encoder(classNode(prototype, [], tags), plan.flags)(writer, value);
    } else if (enterObject(writer, value, DecoratedEncoder)) {
      this.writeObject(writer, value as Bag, isMap ? type : classOf(value as object), target);
      leaveObject(writer);
    }
  }

  /** The class whose rules apply. A type without any, such as `Object`, leaves the value to its own. */
  #prototypeFor(value: object, { type, isMap }: Target): object | undefined {
    if (typeof type !== 'function') return prototypeOf(value);
    const { prototype } = type as Class;
    return isMap || /^(fields|encoder|codec|hook)$/.test(writeRuleOf(prototype).kind) ? prototype : undefined;
  }

  #writeItems(writer: WriteState, items: ArrayLike<unknown>, target: Target): void {
    const pretty = isPretty(this.#plan.flags);
    const rules = this.#rulesNow();
    const write = (_: WriteState, item: unknown): void => this.#write(writer, item, rules.itemTarget(item, target));
    openContainer(writer);
    for (let index = 0; index < items.length; index++) {
      try {
        writeItem(writer, write, items[index], pretty);
      } catch (error) {
        throw within(error, index);
      }
    }
    closeContainer(writer, OPEN_BRACKET, pretty);
  }
}
