// `afterRead` is written for whole instances. On a mapped type it runs all the same, so that a password is hashed, but
// what it makes of a field that is not there is taken back. Its reads of the fields are watched to tell which is which.

import type { AfterReadHook } from '../../registry/declarations/store.js';
import { descriptorOf } from '../../registry/support/prototypes.js';
import { isTypeError, type Method, reporting, unworkable } from './code.js';
import type { Mapping } from './state.js';

type Descriptors = Record<string, PropertyDescriptor | undefined>;

function restore(instance: object, property: string, descriptor: PropertyDescriptor | undefined): void {
  if (descriptor === undefined) Reflect.deleteProperty(instance, property);
  else Reflect.defineProperty(instance, property, descriptor);
}

/** What arithmetic or a template has made of `undefined`. */
function isSpoilt(value: unknown, before: unknown): boolean {
  if (Number.isNaN(value)) return !Number.isNaN(before);
  const hadWord = typeof before === 'string' && /undefined/i.test(before);
  return typeof value === 'string' && value.includes('undefined') && !hadWord;
}

/** One run of the function. */
class Watch {
  /** The absent fields that it has read. */
  readonly missed = new Set<string>();
  readonly #instance: object;
  readonly #ends: (() => void)[] = [];
  readonly #before: Descriptors;
  /** For as long as the last field that was read is an absent one: the properties as they were then. */
  #atMiss: Descriptors | undefined;

  constructor(instance: object, fields: readonly string[], absent: readonly string[]) {
    this.#instance = instance;
    this.#before = Object.getOwnPropertyDescriptors(instance);
    for (const property of fields) {
      if (absent.includes(property)) this.#watchAbsent(property);
      else this.#watchPresent(property);
    }
  }

  /** `end` runs if the function has left the cover in place, and a frozen instance keeps it. */
  #cover(property: string, cover: PropertyDescriptor, end: () => void): void {
    Reflect.defineProperty(this.#instance, property, { ...cover, configurable: true });
    this.#ends.push((): void => {
      if (Object.getOwnPropertyDescriptor(this.#instance, property)?.get === cover.get) end();
    });
  }

  #watchAbsent(property: string): void {
    let made: { value: unknown; isDerived: boolean } | undefined;
    const get = (): unknown => {
      if (made === undefined) this.missed.add(property);
      if (made?.isDerived !== false) this.#atMiss ??= Object.getOwnPropertyDescriptors(this.#instance);
      return made?.value;
    };
    const set = (value: unknown): void => {
      made = { value, isDerived: this.missed.has(property) || this.#atMiss !== undefined };
    };
    this.#cover(property, { get, set, enumerable: false }, (): void => {
      restore(this.#instance, property, this.#before[property]);
      if (made?.isDerived === false) Reflect.set(this.#instance, property, made.value);
    });
  }

  #watchPresent(property: string): void {
    const [instance, own] = [this.#instance, this.#before[property]];
    const usual = descriptorOf(instance, property);
    if (usual === undefined) return;
    const get = (): unknown => {
      this.#takeBack();
      return usual.get === undefined ? usual.value : usual.get.call(instance);
    };
    const set = (value: unknown): void => {
      if ('value' in usual) usual.value = value;
      else usual.set?.call(instance, value);
    };
    this.#cover(property, { get, set, enumerable: own?.enumerable }, (): void =>
      restore(instance, property, own && usual),
    );
  }

  #takeBack(): void {
    const earlier = this.#atMiss;
    this.#atMiss = undefined;
    if (earlier === undefined) return;
    for (const property of Object.getOwnPropertyNames(this.#instance))
      restore(this.#instance, property, Object.hasOwn(earlier, property) ? earlier[property] : undefined);
  }

  /** Gives the fields that were sent and are now spoilt. Other such properties are taken back. */
  end(present: readonly string[]): string[] {
    this.#takeBack();
    for (const end of this.#ends) end();
    if (this.missed.size === 0) return [];
    const spoilt = Object.keys(this.#instance).filter((property: string): boolean =>
      isSpoilt(Reflect.get(this.#instance, property), this.#before[property]?.value),
    );
    for (const property of spoilt) restore(this.#instance, property, this.#before[property]);
    return spoilt.filter((property: string): boolean => present.includes(property));
  }
}

export interface Fields {
  /** Those that input may set in the source. */
  readonly all: readonly string[];
  /** Those of them that the mapped type may not have. */
  readonly lacks: readonly string[];
}

/** By each function that `afterReadFor` has made. */
const fieldsOf = new WeakMap<AfterReadHook, Fields>();

/** `inSource` is what the source runs for `given`, which differs if the source is a mapped type too. */
export function afterReadFor(mapping: Mapping, given: unknown, inSource: AfterReadHook, own: Fields): AfterReadHook {
  const earlier = fieldsOf.get(inSource);
  const all = [...new Set([...own.all, ...(earlier?.all ?? [])])];
  const lacks = [...own.lacks, ...(earlier?.lacks ?? [])];
  const run = reporting(mapping, 'the afterRead', given as Method) as AfterReadHook;
  const hook = (instance: object, context: unknown): unknown => {
    const absent = lacks.filter((property: string): boolean => Reflect.get(instance, property) === undefined);
    if (absent.length === 0) return run(instance, context);
    const present = all.filter((property: string): boolean => !absent.includes(property));
    const watch = new Watch(instance, all, absent);
    const failure = (): Error =>
      unworkable(mapping, 'the afterRead', `it fails without ${[...watch.missed].join(', ')}. Let it check for that.`);
    let result: unknown;
    try {
      result = run(instance, context);
    } catch (error) {
      watch.end(present);
      throw watch.missed.size > 0 && isTypeError(error) ? failure() : error;
    }
    if (watch.end(present).length > 0) throw failure();
    return result;
  };
  fieldsOf.set(hook, { all, lacks });
  return hook;
}
