// An interceptor may copy a result, as with `{ ...user }`, and a copy has no class to hide anything. So the instances
// that interceptors are given are noted. Where the body no longer holds one, what it hides is withheld from its copy.
import { chosenViews } from '../../../codec/api/wire-form.js';
import { LEFT_OUT, type Masking, masked, type Part } from '../../../codec/plain/masked.js';
import { hasOwnFields, standingOf, UNDECLARED } from '../../../codec/plain/visible.js';
import { builtInOf, prototypeOf } from '../../../registry/dispatch/rules.js';
import { viewOf } from '../../../registry/fields/view.js';
import { attempt } from '../../../registry/support/attempt.js';
import { isObject } from '../../class-transformer/target.js';
import { type Exchange, isSame, type Watch } from './exchange.js';
import { keepForResolvers } from './graphql-extras.js';
import { hasOwnRule, hasRule } from './rules.js';
import { Sources } from './sources.js';
import { openEntriesOf, surfaceOf, type Test } from './surface.js';

function oneOfEachClass(objects: Iterable<object>): Map<object, object> {
  const samples = new Map<object, object>();
  for (const object of objects) samples.set(prototypeOf(object), object);
  return samples;
}

function hasKeysOf(object: object, sample: object): boolean {
  const keys = Object.keys(sample);
  return keys.length > 1 && keys.every((key: string): boolean => key in object);
}

export class Originals implements Watch {
  readonly #exchange: Exchange;
  /** The outermost objects with rules that have been handed on since the last body. */
  readonly #instances = new Set<object>();
  /** The objects around them, with the keys that they had. */
  readonly #plain = new Map<object, readonly string[]>();
  /** Those that an interceptor has made, or a promise has given. What lies around or in them may be a copy already. */
  readonly #later = new Set<object>();
  readonly #awaited = new WeakSet<object>();
  #lastSeen: unknown;
  /** The next body may come from a result that is no longer noted: an earlier event, or that of an earlier call. */
  #isOutOfStep: boolean = true;
  #hasLost: boolean = false;

  constructor(exchange: Exchange) {
    this.#exchange = exchange;
  }

  readonly #hasRules = (object: object): boolean => {
    const { isByProperty, occasion } = this.#exchange.origin;
    return isByProperty ? hasOwnFields(object) : builtInOf(object) === undefined && hasRule(object, occasion);
  };

  note(result: unknown): void {
    const { ends, others, promises } = surfaceOf(result, this.#hasRules);
    this.#lastSeen = result;
    this.#await(promises);
    for (const instance of ends) this.#instances.add(instance);
    const mayHide = ends.size + promises.length > 0 || this.#exchange.origin.memory?.samples.size !== 0;
    if (mayHide) for (const object of others) this.#plain.set(object, Object.keys(object));
    this.#isOutOfStep = this.#hasLost;
  }

  notePassing(value: unknown): void {
    if (value === this.#lastSeen) return;
    this.#lastSeen = value;
    const { ends, promises } = surfaceOf(value, this.#hasRules);
    for (const instance of ends) if (!this.#instances.has(instance)) this.#later.add(instance);
    this.#await(promises);
  }

  #await(promises: readonly Promise<unknown>[]): void {
    for (const promise of promises) {
      if (this.#awaited.has(promise)) continue;
      this.#awaited.add(promise);
      promise.then(this.notePassing.bind(this)).catch((): void => {});
    }
  }

  release(value: unknown): void {
    for (const instance of surfaceOf(value, this.#hasRules).ends) {
      this.#instances.delete(instance);
      this.#later.delete(instance);
    }
  }

  withoutSecrets(body: unknown): unknown {
    const guarded = typeof body === 'string' ? this.#inText(body) : this.#inValue(body);
    const { samples } = this.#exchange.origin.memory ?? {};
    for (const [prototype, sample] of oneOfEachClass(this.#instances)) samples?.set(prototype, sample);
    this.#instances.clear();
    this.#later.clear();
    this.#plain.clear();
    this.#isOutOfStep = true;
    return guarded;
  }

  /** An interceptor may have called `JSON.stringify`. */
  #inText(text: string): string {
    if (!/^\s*[[{]/.test(text) || (this.#instances.size + this.#later.size === 0 && !this.#isOutOfStep)) return text;
    const value = attempt((): unknown => this.#exchange.parse(text));
    const guarded = this.#inValue(value);
    return guarded === value ? text : this.#exchange.write(guarded, undefined);
  }

  #inValue(body: unknown): unknown {
    const { result, options, isUntyped, origin } = this.#exchange;
    const earlier = this.#isOutOfStep ? [...(origin.memory?.samples.values() ?? [])] : [];
    const isTyped = options.type !== undefined && !isUntyped && isObject(result) && !origin.isByProperty;
    if (!isObject(body) || (this.#instances.size + this.#later.size + earlier.length === 0 && !isTyped)) return body;
    const isResult = (object: object): boolean => isTyped && isSame(object, result);
    const isTrusted = (object: object): boolean =>
      this.#instances.has(object) || isResult(object) || chosenViews.has(object) || hasOwnRule(object);
    const isEnvelope = (object: object): boolean => !this.#instances.has(object) && !isResult(object);
    const { ends, others } = surfaceOf(body, isTrusted, isEnvelope);
    const holdsResult = isTyped && [...ends].some(isResult);
    const lost = holdsResult ? [] : [...this.#instances].filter((instance: object): boolean => !ends.has(instance));
    const laterLost = [...this.#later].filter(
      (instance: object): boolean => !ends.has(instance) && !others.has(instance),
    );
    this.#hasLost ||= lost.length > 0;
    const isMissing = lost.length + laterLost.length + earlier.length > 0;
    // While the body holds every instance, what an interceptor has put beside them is its own, unless it is a whole copy.
    const held = holdsResult ? [result].flat().slice(0, 1).filter(isObject) : oneOfEachClass(this.#instances).values();
    const samples = isMissing ? [] : [...held];
    const isSuspect = (object: object): boolean =>
      isMissing ||
      ((holdsResult || !this.#plain.has(object)) && samples.some((one: object): boolean => hasKeysOf(object, one)));
    const suspects = new Set([...others].filter(isSuspect));
    if (suspects.size === 0) return body;

    const sources = new Sources(this.#exchange, suspects);
    if (holdsResult) sources.add(result, standingOf(options.type));
    else for (const [object, keys] of this.#plain) sources.addPlain(object, keys, true);
    for (const instance of [...this.#instances, ...earlier]) sources.add(instance, UNDECLARED);
    sources.addLater(laterLost);
    return this.#withheld(body, sources, suspects, isTrusted, isEnvelope);
  }

  #withheld(body: object, sources: Sources, suspects: Set<object>, isTrusted: Test, isEnvelope: Test): unknown {
    const { options, origin } = this.#exchange;
    const names = new Set<string>();
    const opened = new Set<object>();
    const inEnvelope = (envelope: object): object => {
      if (!isEnvelope(envelope) || opened.has(envelope)) return envelope;
      opened.add(envelope);
      const changes = openEntriesOf(envelope).flatMap(
        ([key, given]: [PropertyKey, unknown]): [PropertyKey, object][] => {
          const value = masked(given, UNDECLARED, masking);
          return Object.is(value, given) ? [] : [[key, { value, enumerable: true }]];
        },
      );
      opened.delete(envelope);
      if (changes.length === 0) return envelope;
      const properties = { ...Object.getOwnPropertyDescriptors(envelope), ...Object.fromEntries(changes) };
      return Object.create(prototypeOf(envelope), properties as PropertyDescriptorMap);
    };
    const masking: Masking = {
      view: viewOf(options),
      takeOver: (object: object): unknown => {
        const verdict = this.#instances.has(object) ? undefined : sources.verdictOnInstance(object);
        if (verdict === undefined) return isTrusted(object) ? inEnvelope(object) : undefined;
        names.add(`what ${verdict.owner} hides`);
        return verdict.shown ?? LEFT_OUT;
      },
      amend(object: object, { key, value }: Part): unknown {
        const verdict = suspects.has(object) ? sources.verdictOn(object, String(key), value) : undefined;
        if (verdict === undefined) return undefined;
        names.add(`${verdict.owner}.${String(key)}`);
        return verdict.shown === undefined ? LEFT_OUT : verdict.shown;
      },
      finish(copy: object, object: object): void {
        if (origin.transport === 'graphql' && suspects.has(object)) keepForResolvers(copy, object);
      },
    };
    const guarded = masked(body, UNDECLARED, masking);
    if (names.size === 0) return body;
    origin.memory?.warnOnce(
      'copy',
      `An interceptor of ${origin.label} sends a copy of the result, and a copy has no class. JsonModule has withheld ` +
        `${[...names].join(', ')} from it. Pass flatten: true to JsonModule.forRoot, so that interceptors get the wire ` +
        'form, or let the interceptor wrap the result, as in { data: result }.',
    );
    return guarded;
  }
}
