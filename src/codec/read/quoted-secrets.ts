// The `writeOnly` values that the message of a check may quote, as they are held and as they were sent: a setter or a
// codec may have left no trace of the latter. No other value is looked for.

import type { PathSegment } from '../../errors/path.js';
import { isDeclared } from '../../registry/declarations/store.js';
import { isPlain, prototypeOf } from '../../registry/dispatch/rules.js';
import { fieldValue } from '../../registry/fields/field-model.js';
import { declaredModelOf } from '../../registry/model/model.js';
import { attempt } from '../../registry/support/attempt.js';
import { classNode, type TypeNode } from '../../registry/types/type-node.js';
import { actsAsMap, itemsOf } from '../rules/collections.js';
import { type Place, placeOf } from '../rules/place.js';
import type { Finding } from '../rules/secrecy.js';
import type { Mark, Run, Spot } from './run.js';
import { TextFinder } from './text-finder.js';

class Secrets {
  readonly #finder: TextFinder;
  readonly #shortest: number;
  /** The classes of the instances that have been met with a `writeOnly` field. */
  readonly #classes = new Set<object>();

  constructor(finder: TextFinder, shortest: number) {
    this.#shortest = shortest;
    this.#finder = finder;
  }

  get hasMetClass(): boolean {
    return this.#classes.size > 0;
  }

  /** With `isSecret`, all of the value is. */
  addHeld(value: unknown, isSecret: boolean): void {
    // A Set visits what is added to it on the way, and each object once.
    const [open, secret] = [new Set<object>(), new Set<object>()];
    const meet = (part: unknown, isPartSecret: boolean): void => {
      if (typeof part === 'object' && part !== null) (isPartSecret ? secret : open).add(part);
      else if (isPartSecret) this.#add(part);
    };
    meet(value, isSecret);
    for (const object of open) this.#meetParts(object, false, meet);
    for (const object of secret) this.#meetParts(object, true, meet);
  }

  /** For the value at the mark. A `place` of `undefined` makes all of it secret. */
  addSent(run: Run, at: Mark, place: Place | undefined): void {
    // The target of a merge may hold an instance with secrets that no type leads to.
    const strangers = [...this.#classes].filter((prototype: object): boolean => !place?.reaches(prototype));
    const anywhere = placeOf(
      strangers.map((prototype: object): TypeNode => classNode(prototype)),
      place?.isByProperty,
    );
    run.search(at, place, {
      goesInto: (inner: Place | undefined): boolean =>
        inner === undefined || inner.holdsSecret() || anywhere.holdsSecret(),
      below: (outer: Place | undefined, segment: PathSegment): Place | undefined => {
        const [step, strange] = [outer?.below(segment), anywhere.below(segment)];
        if (step !== undefined && !step.isSecret && !strange.isSecret) return step.place;
        if (typeof segment === 'string' && !step?.isField && !strange.isField) this.#add(segment);
        return undefined;
      },
      found: (secret: unknown): void => (typeof secret === 'object' ? this.addHeld(secret, true) : this.#add(secret)),
    });
  }

  #add(scalar: unknown): void {
    const text = String(scalar ?? '');
    if (text.length >= this.#shortest) this.#finder.lookFor(text);
  }

  #meetParts(object: object, isSecret: boolean, meet: (part: unknown, isSecret: boolean) => void): void {
    const prototype = prototypeOf(object);
    const fields = declaredModelOf(prototype)?.fields;
    for (const field of fields ?? []) {
      if (field.writeOnly) this.#classes.add(prototype);
      meet(
        attempt((): unknown => fieldValue(field, object)),
        isSecret || field.writeOnly,
      );
    }
    if (fields !== undefined) return;
    const items = ArrayBuffer.isView(object) ? undefined : itemsOf(object);
    const entries = actsAsMap(object) ? [...object] : !items && isPlain(object) ? Object.entries(object) : undefined;
    const parts = items ?? entries?.flat() ?? (isSecret ? [String(object), (object as Partial<Date>).toJSON?.()] : []);
    for (let at = 0; at < parts.length; at++) meet(parts[at], isSecret);
  }
}

/**
 * The places of the messages that quote a secret of the value. `isSecret` says that all of the value is. A secret
 * shorter than `shortest` does not count.
 */
export function quotingSecrets(
  messages: readonly string[],
  run: Run,
  value: unknown,
  { at, below }: Spot,
  { secrecy, place }: Finding,
  isSecret: boolean,
  shortest: number,
): ReadonlySet<number> {
  const finder = new TextFinder(messages);
  const secrets = new Secrets(finder, shortest);
  secrets.addHeld(value, isSecret || place === undefined);
  // A codec may have made the value from a class with a secret.
  const isConverted = secrecy === 'holdsSecret' && !secrets.hasMetClass && !isDeclared(prototypeOf(Object(value)));
  if (isConverted) secrets.addHeld(value, true);
  if (below.length === 0) secrets.addSent(run, at, isConverted ? undefined : place);
  return finder.found;
}
