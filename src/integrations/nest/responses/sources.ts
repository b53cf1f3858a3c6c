// Tells which keys of a copy its source hides. Nothing links the two, so this goes by their keys and values. Where
// several sources fit equally well, the one that hides wins.
import { masked, type Part, partsOf } from '../../../codec/plain/masked.js';
import {
  type FieldsStanding,
  hasOwnFields,
  isByFields,
  propertiesOf,
  type Standing,
  settled,
  UNDECLARED,
  visibleProperty,
} from '../../../codec/plain/visible.js';
import { isBareRecord, shapeOf } from '../../../codec/rules/collections.js';
import { className } from '../../../registry/declarations/instances.js';
import { ownProperties, ownValue } from '../../../registry/dispatch/extensions.js';
import { builtInOf, isCustom, prototypeOf, unwrapped, writeRuleOf } from '../../../registry/dispatch/rules.js';
import { type View, viewOf } from '../../../registry/fields/view.js';
import { modelOf } from '../../../registry/model/model.js';
import { attempt } from '../../../registry/support/attempt.js';
import { remember, Trie } from '../../../registry/support/memo.js';
import { containsType, isEnveloped, type TypeNode } from '../../../registry/types/type-node.js';
import { JsonType } from '../../../registry/types/type-spec.js';
import { isPromise } from '../../../wire/text/platform.js';
import { bridgedStorage } from '../../class-transformer/bridge.js';
import { isObject } from '../../class-transformer/target.js';
import { someObject } from '../walk.js';
import type { Exchange } from './exchange.js';
import { hasRule } from './rules.js';

/** One key of the sources of one kind. */
interface Trait {
  /** Every source shows its value as it is. */
  isOpen: boolean;
  /** A source has a promise there, whose result only its class can vouch for. */
  isPromised?: boolean;
  /** By each value that a source has there: what may be sent for it, if anything. */
  readonly values: Map<unknown, unknown>;
}

/** The sources that have one class under one type, or the same keys. */
interface Kind {
  readonly name: string;
  readonly traits: Map<string, Trait>;
}

export interface Verdict {
  /** The name of the class that has the say. */
  readonly owner: string;
  /** What is sent in place of the value, if anything. */
  readonly shown: unknown;
}

/** Stands for a value that is not to be had, and so equals none. */
const UNKNOWN = Symbol('unknown');

/** An interceptor may have changed the naming of keys. */
function spelling(key: string): string {
  return key.toLowerCase().replace(/(?<=.)[_-]/g, '');
}

function isCutDown(object: object, { type }: FieldsStanding): boolean {
  return hasOwnFields(object) && (type.prototype !== prototypeOf(object) || type.args.length + type.limits.length > 0);
}

function converts(type: TypeNode): boolean {
  return type.kind === 'codec' && !isEnveloped(type);
}

function exposedName(object: object, property: string): string | undefined {
  const exposed = bridgedStorage()?.findExposeMetadata(prototypeOf(object).constructor, property);
  return exposed && (exposed.options?.name ?? property);
}

/** How well an object fits a kind, and whether it has most of its keys. */
interface Fit {
  readonly score: number;
  readonly isAlike: boolean;
  /** It has a value that the kind shows, under the same key. */
  readonly sharesValue: boolean;
  /** It has an object under a key that the kind lacks, as an envelope has. */
  readonly wraps: boolean;
}

/** Above any score, and below any difference of two scores. */
const [SAME_VALUE, TIE] = [2 ** 32, 1 / 8];

function fitOf(object: object, { traits }: Kind): Fit {
  let [keys, values, sharesValue, wraps] = [0, 0, false, false];
  for (const [key, value] of Object.entries(object)) {
    const trait = traits.get(spelling(key));
    if (trait !== undefined) keys++;
    if (trait?.values.has(value)) values++;
    sharesValue ||= trait?.values.get(value) !== undefined;
    wraps ||= trait === undefined && isObject(value);
  }
  const missing = traits.size - keys;
  const isAlike = keys > missing && keys >= Math.min(2, traits.size);
  return { score: keys + values - missing / 4, isAlike, sharesValue, wraps };
}

export class Sources {
  readonly #exchange: Exchange;
  readonly #view: View;
  readonly #byIdentity = new Trie<Kind>();
  /** By the spelling of each of their keys. */
  readonly #kinds = new Map<string, Kind[]>();
  readonly #visited = new Trie<true>();
  /** The objects that no rule describes, with their keys. */
  readonly #plain = new Map<object, readonly string[]>();
  /** The objects that show less where they stand than they would by themselves, or nothing. */
  readonly #cutDown = new Map<object, FieldsStanding | undefined>();
  /** The instances in hidden properties. */
  readonly #behindHidden: object[] = [];
  readonly #fits = new Trie<Fit>();

  readonly #suspects: ReadonlySet<object>;
  readonly #copied = new Map<Kind, boolean>();
  /** The plain objects that are being added are the handler's own, and so may be shown. */
  #trustsPlain: boolean = true;

  /** `suspects` are the objects of the body that may be copies. */
  constructor(exchange: Exchange, suspects: ReadonlySet<object>) {
    this.#suspects = suspects;
    this.#exchange = exchange;
    this.#view = viewOf(exchange.options);
  }

  /** With `isAwaited`, the instances that its promises give are sources too. */
  addPlain(object: object, keys: readonly string[], isAwaited: boolean = false): void {
    if (!this.#trustsPlain) return;
    this.#plain.set(object, keys);
    const kind = this.#kindOf(object, keys.join());
    for (const key of keys) {
      const given: unknown = Reflect.get(object, key);
      const value = isAwaited && isPromise(given) ? UNKNOWN : given;
      this.#note(kind, key, value, value);
    }
  }

  /** Adds the objects in a value, as far as they are visible. */
  add(given: unknown, standing: Standing): void {
    const object = unwrapped(given);
    if (!isObject(object) || this.#isVisited(object, standing.inlined ?? standing.type)) return;
    const { isByProperty, occasion } = this.#exchange.origin;
    const at = settled(standing, object);
    const isByCode = !isByProperty && builtInOf(object) === undefined && hasRule(object, occasion);
    if (at !== undefined && isByFields(at) && isCutDown(object, at)) this.#cutDown.set(object, at);
    if (at === undefined) this.#addRefused(object, standing);
    else if (isByFields(at) && (isByProperty || !isCustom(writeRuleOf(prototypeOf(object)))))
      this.#addFields(object, at);
    else if (isByCode) this.#addShown(object, this.#wireForm(object));
    else this.#addParts(object, partsOf(object, at, this.#view));
  }

  /** Adds instances that the handler has not shown itself, so that the plain objects in them count for nothing. */
  addLater(instances: readonly object[]): void {
    this.#trustsPlain = false;
    // It grows on the way.
    this.#behindHidden.push(...instances);
    for (const instance of this.#behindHidden) this.add(instance, UNDECLARED);
  }

  /** For an instance that a copy has taken out of its field, and so away from that field's type. */
  verdictOnInstance(instance: object): Verdict | undefined {
    const at = this.#cutDown.get(instance);
    if (at === undefined) return this.#cutDown.has(instance) ? { owner: 'its type', shown: undefined } : undefined;
    const { isByProperty } = this.#exchange.origin;
    const shown = isByProperty ? masked(instance, at, { view: this.#view }) : this.#wireForm(instance, at.type);
    return { owner: modelOf(at.type).name, shown };
  }

  /** Gives nothing where the value may stay. */
  verdictOn(object: object, key: string, value: unknown): Verdict | undefined {
    const name = spelling(key);
    const kinds = this.#kinds.get(name) ?? [];
    if (kinds.every(({ traits }: Kind): unknown => traits.get(name)?.isOpen)) return undefined;
    // A class that an interceptor has chosen may ask for the value.
    if (this.#plain.get(object)?.includes(key) || exposedName(object, key) !== undefined) return undefined;
    let best: { kind: Kind; trait: Trait; rank: number } | undefined;
    for (const kind of kinds) {
      const trait = kind.traits.get(name) as Trait;
      const fit = this.#fitOf(object, kind);
      const hasValue = (value ?? undefined) !== undefined && trait.values.has(value);
      if (!fit.isAlike && (!hasValue || (fit.wraps && !this.#isCopied(kind)))) continue;
      const rank = (hasValue ? SAME_VALUE : 0) + fit.score + (trait.isOpen ? 0 : TIE);
      if (best === undefined || rank > best.rank) best = { kind, trait, rank };
    }
    if (best === undefined || best.trait.isOpen) return undefined;
    if (best.trait.isPromised && !someObject(value, isBareRecord)) return undefined;
    const shown = best.trait.values.get(value);
    return Object.is(shown, value) ? undefined : { owner: best.kind.name, shown };
  }

  #fitOf(object: object, kind: Kind): Fit {
    const fit = this.#fits.child(object).child(kind);
    fit.value ??= fitOf(object, kind);
    return fit.value;
  }

  /** Where nothing in the body comes from a kind, a key of an envelope that equals a hidden one does so by chance. */
  #isCopied(kind: Kind): boolean {
    const isCopy = (object: object): boolean => {
      const { isAlike, sharesValue } = this.#fitOf(object, kind);
      return isAlike || sharesValue;
    };
    return remember(this.#copied, kind, (): boolean => [...this.#suspects].some(isCopy));
  }

  #isVisited(object: object, by: unknown): boolean {
    const visit = this.#visited.child(object).child(by);
    const isVisited = visit.value === true;
    visit.value = true;
    return isVisited;
  }

  #kindOf(object: object, identity: unknown, name: string = className(prototypeOf(object))): Kind {
    const entry = this.#byIdentity.child(prototypeOf(object)).child(identity);
    entry.value ??= { name, traits: new Map() };
    return entry.value;
  }

  #note(kind: Kind, key: string, value: unknown, shown: unknown): void {
    const name = spelling(key);
    const trait = remember(kind.traits, name, (): Trait => {
      remember(this.#kinds, name, (): Kind[] => []).push(kind);
      return { isOpen: true, values: new Map() };
    });
    trait.isPromised = isPromise(shown) && (trait.isOpen || trait.isPromised);
    trait.isOpen &&= Object.is(value, shown) && !isPromise(shown);
    // One key may hide a value that another of the same spelling shows.
    if (shown === undefined || !trait.values.has(value)) trait.values.set(value, shown);
    if (shown !== undefined && !trait.values.has(shown)) trait.values.set(shown, shown);
  }

  /** Nothing for a value that cannot be written now. */
  #wireForm(value: unknown, type?: TypeNode): unknown {
    return attempt((): unknown => this.#exchange.preview(value, type && new JsonType((): TypeNode => type)));
  }

  #addFields(object: object, at: FieldsStanding): void {
    const model = modelOf(at.type);
    const kind = this.#kindOf(object, at.type, model.name);
    const hidden = new Set([...Object.keys(object), ...ownProperties(object), ...propertiesOf(model).keys()]);
    for (const part of this.#exchange.onOccasion((): Part[] => partsOf(object, at, this.#view))) {
      const { key, value, type, field } = part;
      const own = ownValue(object, String(key));
      // A codec or a transform may be a mask.
      const isConverted = containsType(type, converts) || (field?.access.name === undefined && own !== value);
      const shown = isConverted && !this.#exchange.origin.isByProperty ? this.#wireForm(value, type) : own;
      hidden.delete(key as string);
      this.#note(kind, String(key), own, someObject(shown, isPromise) && shown !== own ? undefined : shown);
      this.add(value, part);
    }
    const byToJSON = this.#onlyByToJSON(object);
    for (const key of [...hidden, ...Object.keys(byToJSON)]) {
      if (typeof key !== 'string' || visibleProperty(at, object, key, this.#view) !== undefined) continue;
      if (this.#leavesToSchema(object, at) && !propertiesOf(model).has(key)) continue;
      // A hidden getter is not run.
      const value = Object.getOwnPropertyDescriptor(object, key)?.value ?? byToJSON[key] ?? UNKNOWN;
      this.#note(kind, key, value, undefined);
      for (const inner of [value].flat()) if (isObject(inner) && hasOwnFields(inner)) this.#behindHidden.push(inner);
    }
  }

  /** GraphQL's schema may declare the other properties of an object's own class. */
  #leavesToSchema(object: object, at: FieldsStanding): boolean {
    const { origin, serializer } = this.#exchange;
    const isPlainGraphql = origin.transport === 'graphql' && !origin.flattens && serializer === undefined;
    return isPlainGraphql && hasOwnFields(object) && !isCutDown(object, at);
  }

  /** What a copy through `JSON.stringify` has beyond the wire form. */
  #onlyByToJSON(object: { toJSON?(key: string): unknown }): Record<string, unknown> {
    const shown = attempt((): unknown => object.toJSON?.(''));
    if (!isObject(shown)) return {};
    const wire = Object(this.#wireForm(object));
    return Object.fromEntries(Object.entries(shown).filter(([key]: [string, unknown]): boolean => !(key in wire)));
  }

  #addParts(object: object, parts: readonly Part[]): void {
    for (const part of parts) this.add(part.value, part);
    if (builtInOf(object) !== undefined || shapeOf(object) !== undefined) return;
    const [all, shown] = [Object.keys(object), new Set(parts.map(({ key }: Part): unknown => key))];
    if (all.length === shown.size) this.addPlain(object, all);
    else this.#addRefused(object, UNDECLARED);
  }

  /** Writing would refuse the object, so nothing in it is visible. */
  #addRefused(object: object, standing: Standing): void {
    const kind = this.#kindOf(object, `refused ${Object.keys(object)}`);
    this.#cutDown.set(object, undefined);
    for (const { key, value } of partsOf(object, UNDECLARED, this.#view)) {
      if (shapeOf(object) === undefined) this.#note(kind, String(key), value, undefined);
      // One key is too little to know a copy by.
      if (isObject(value) && !this.#isVisited(value, standing.type)) this.#addRefused(value, standing);
    }
  }

  /** For an object that users' code writes, whose wire form shows what is visible. */
  #addShown(object: object, wire: unknown): void {
    const kind = this.#kindOf(object, isObject(wire));
    for (const [key, value] of Object.entries(object)) {
      const shown = isObject(wire) ? wire[exposedName(object, key) ?? key] : undefined;
      const isContainer = isObject(value) && isObject(shown) && !isPromise(shown) && !(value instanceof Date);
      if (!Array.isArray(object)) {
        const isSame = isContainer || (value instanceof Date && shown === value.toJSON());
        this.#note(kind, key, value, isSame ? value : isPromise(shown) ? undefined : shown);
      }
      if (!isContainer) continue;
      const isRow = Array.isArray(value) || prototypeOf(value) === Object.prototype;
      if (!isRow) this.add(value, UNDECLARED);
      else if (!this.#isVisited(value, kind)) this.#addShown(value, shown);
    }
  }
}
