// May a message that a check has worded be shown? Not if it quotes a `writeOnly` value, as that is held or as it was
// sent: a setter or a codec may have left no trace of the latter. Only such values are looked for.

import { LONGEST_REASON } from '../../errors/describe.js';
import { attempt } from '../../registry/attempt.js';
import { fieldValue } from '../../registry/field-model.js';
import { declaredModelOf } from '../../registry/model.js';
import { isPlain, prototypeOf } from '../../registry/rules.js';
import { classNode, type TypeNode } from '../../registry/type-node.js';
import { enter, next, readKey, skipValue } from '../../wire/input/structure.js';
import { closerOf } from '../../wire/output/output.js';
import { OPEN_BRACE, OPEN_BRACKET } from '../../wire/text/ascii.js';
import { actsAsMap, itemsOf } from '../rules/collections.js';
import { type Place, placeOf } from '../rules/place.js';
import { readAt, readRawValue } from './raw-values.js';
import type { Reader } from './reader.js';

/** A shorter text is part of many words, so it counts only as a word of its own. */
const SHORTEST_PART = 4;
const WORD = /^[\p{L}\p{N}]+$/u;

/** What a message shows is cut from its ends, so a text further inside is no part of that. */
function endsOf(message: string, length: number): string[] {
  const reach = LONGEST_REASON + length;
  return message.length <= 2 * reach ? [message] : [message.slice(0, reach), message.slice(-reach)];
}

export class Secrets {
  /** In lower case. */
  readonly #words = new Set<string>();
  readonly #texts: string[] = [];
  /** The classes of the instances that have been met with a `writeOnly` field. */
  readonly #classes = new Set<object>();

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

  areQuotedIn(message: string): boolean {
    if (this.#words.size + this.#texts.length === 0) return false;
    const said = message.toLowerCase();
    const words = endsOf(said, 0).flatMap((end: string): string[] => end.split(/[^\p{L}\p{N}]+/u));
    const isQuoted = (text: string): boolean =>
      endsOf(said, text.length).some((end: string): boolean => end.includes(text));
    return words.some((word: string): boolean => this.#words.has(word)) || this.#texts.some(isQuoted);
  }

  #add(scalar: unknown): void {
    if (scalar === null || scalar === undefined || scalar === '') return;
    const text = (String(scalar).trim() || String(scalar)).toLowerCase();
    const escaped = JSON.stringify(text).slice(1, -1);
    if (text.length < SHORTEST_PART && WORD.test(text)) this.#words.add(text);
    else this.#texts.push(...(escaped === text ? [text] : [text, escaped]));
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
