// The `writeOnly` values that the message of a check may quote, as they are held and as they were sent: a setter or a
// codec may have left no trace of the latter. No other value is looked for.

import { isDeclared } from '../../registry/declarations/store.js';
import { isPlain, prototypeOf } from '../../registry/dispatch/rules.js';
import { fieldValue } from '../../registry/fields/field-model.js';
import { declaredModelOf } from '../../registry/model/model.js';
import { attempt } from '../../registry/support/attempt.js';
import { classNode, type TypeNode } from '../../registry/types/type-node.js';
import { enter, next, readKey, skipValue } from '../../wire/input/structure.js';
import { closerOf } from '../../wire/output/output.js';
import { OPEN_BRACE, OPEN_BRACKET } from '../../wire/text/ascii.js';
import { actsAsMap, itemsOf } from '../rules/collections.js';
import { type Place, placeOf } from '../rules/place.js';
import type { Finding } from '../rules/secrecy.js';
import { readAt, readRawValue } from './raw-values.js';
import type { Reader } from './reader.js';
import { TextFinder } from './text-finder.js';

class Secrets {
  readonly #finder: TextFinder;
  /** The classes of the instances that have been met with a `writeOnly` field. */
  readonly #classes = new Set<object>();

  constructor(finder: TextFinder) {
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

  /** For the value at `offset`. A `place` of `undefined` makes all of it secret. */
  addSent(reader: Reader, offset: number, place: Place | undefined): void {
    // The target of a merge may hold an instance with secrets that no type leads to.
    const strangers = [...this.#classes].filter((prototype: object): boolean => !place?.reaches(prototype));
    const anywhere = placeOf(strangers.map((prototype: object): TypeNode => classNode(prototype)));
    readAt(reader, offset, 0, (): void => this.#scan(reader, place, anywhere));
  }

  #add(scalar: unknown): void {
    if (scalar !== null && scalar !== undefined && scalar !== '') this.#finder.lookFor(String(scalar));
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

  #scan(reader: Reader, place: Place | undefined, anywhere: Place): void {
    const opener = reader.bytes[reader.pos];
    const isContainer = opener === OPEN_BRACE || opener === OPEN_BRACKET;
    if (place !== undefined && !(isContainer && (place.holdsSecret() || anywhere.holdsSecret()))) {
      skipValue(reader);
    } else if (!isContainer) {
      const scalar = readRawValue(reader);
      if (typeof scalar === 'object') this.addHeld(scalar, true);
      else this.#add(scalar);
    } else {
      const closer = closerOf(opener);
      for (let index = 0, more = enter(reader, closer); more; more = next(reader, closer), index++) {
        const segment = opener === OPEN_BRACE ? readKey(reader) : index;
        const step = place?.below(segment);
        const isSecret = step === undefined || step.isSecret || anywhere.below(segment).isSecret;
        if (isSecret && opener === OPEN_BRACE && !step?.isField && !anywhere.below(segment).isField) this.#add(segment);
        this.#scan(reader, isSecret ? undefined : step.place, anywhere);
      }
    }
  }
}

/**
 * The places of the messages that quote a secret of the value. `offset` is absent for a value that the text does not show.
 * `isSecret` says that all of the value is.
 */
export function quotingSecrets(
  messages: readonly string[],
  reader: Reader,
  value: unknown,
  offset: number | undefined,
  { secrecy, place }: Finding,
  isSecret: boolean,
): ReadonlySet<number> {
  const finder = new TextFinder(messages);
  const secrets = new Secrets(finder);
  secrets.addHeld(value, isSecret || place === undefined);
  // A codec may have made the value from a class with a secret.
  const isConverted = secrecy === 'holdsSecret' && !secrets.hasMetClass && !isDeclared(prototypeOf(Object(value)));
  if (isConverted) secrets.addHeld(value, true);
  if (offset !== undefined) secrets.addSent(reader, offset, isConverted ? undefined : place);
  return finder.found;
}
