// Reads an object as the member of a union that its tag names.
//
// To be sure of the tag takes a pass over the whole object, so the first one is taken for it. A member refuses any
// other tag than its own, so a wrong guess shows as a failure, and only then is the object searched.

import type { EnumValue, UnionNode } from '../../registry/types/type-node.js';
import { KeyIndex } from '../../wire/input/key-index.js';
import { peekKind } from '../../wire/input/structure.js';
import { LOWER_N, OPEN_BRACE } from '../../wire/text/ascii.js';
import { encodeUtf8 } from '../../wire/text/platform.js';
import { findValue } from '../rules/keys.js';
import { passingOn } from '../settings/passing.js';
import type { Decode } from './contract.js';
import { invalid, missingKey, notAnObject, WRONG_TAG } from './problems.js';
import type { Reader } from './reader.js';
import { Refusal } from './refusal.js';
import type { Mark, Run } from './run.js';
import { readScalar } from './values.js';

/** Goes to the outermost guess, which reads again. A retry at each level would take exponential time. */
const WRONG_GUESS = Symbol('wrong guess');

function startsWith(bytes: Uint8Array, at: number, prefix: Uint8Array): boolean {
  // From the end, where the openings of two members differ.
  for (let i = prefix.length - 1; i >= 0; i--) if (bytes[at + i] !== prefix[i]) return false;
  return true;
}

/** Consumes a scalar, and gives its text. `null` stands for a value that is no tag. */
function readTagText(reader: Reader): string | null {
  const kind = peekKind(reader);
  return kind === 'array' || kind === 'object' ? null : String(readScalar(reader, kind));
}

/** The tag of the next object, which is not consumed. It gives `undefined` for an object with none. */
export function peekTag(reader: Reader, key: KeyIndex<true>): string | null | undefined {
  const { pos } = reader;
  const tagStart = findValue(reader, key, reader.caseSensitive, false);
  reader.pos = tagStart ?? pos;
  const text = tagStart === undefined ? undefined : readTagText(reader);
  reader.pos = pos;
  return text;
}

/** How an object begins that has this tag first. Only its comma tells 9 from 90. */
function openingOf(key: string, tag: EnumValue): Uint8Array {
  return encodeUtf8(`{${JSON.stringify(key)}:${JSON.stringify(tag)}${typeof tag === 'string' ? '' : ','}`);
}

/** Past this, looking the tag up is quicker than comparing with each. */
const MOST_OPENINGS = 24;

/** Finds a union's member by its index: that of its tag, or the next one for the fallback. */
export class TagRule {
  readonly tags: readonly EnumValue[];
  /** The key of the tag, or by property each name that a member has for it. */
  readonly names: readonly string[];
  readonly key: KeyIndex<true>;
  /** The member for an object with no tag, or -1. */
  readonly untagged: number;
  readonly #union: UnionNode;
  readonly #expected: string;
  readonly #indexes: ReadonlyMap<unknown, number>;

  constructor(union: UnionNode, tags: readonly EnumValue[], expected: string, names: readonly string[]) {
    this.#union = union;
    this.#expected = expected;
    this.#indexes = new Map(tags.map((tag: EnumValue, index: number): [unknown, number] => [String(tag), index]));
    this.tags = tags;
    this.names = names;
    this.key = new KeyIndex(names.map((name: string): [string, true] => [name, true]));
    this.untagged = this.#indexes.get(union.defaultName) ?? -1;
  }

  /** Gives -1 for no member. A `text` of `null` stands for a value that is no scalar. */
  indexOf(text: string | null, skipsFallback: boolean): number {
    const isOther = this.#union.fallback !== undefined && text !== null && !skipsFallback;
    return this.#indexes.get(text) ?? (isOther ? this.tags.length : -1);
  }

  reportMissing(run: Run): undefined {
    const message = `This key says which type the object has, but is missing. Send ${this.#expected}.`;
    return missingKey(run, [this.names[0]], this.#expected, message, WRONG_TAG);
  }

  reportWrong(run: Run, at: Mark): undefined {
    return invalid(run, at, this.#expected, 'Send one of those tags.', WRONG_TAG);
  }
}

/** `decoders` has one for each tag, and then that of the fallback if there is one. */
export function taggedDecoder({ key, fallback }: UnionNode, rule: TagRule, decoders: readonly Decode[]): Decode {
  const { tags, untagged, key: tagKey } = rule;
  const openings = tags.length > MOST_OPENINGS ? [] : tags.map((tag: EnumValue): Uint8Array => openingOf(key, tag));
  // The shadow of a text matches only the openings that are ASCII.
  const isAscii = (tag: EnumValue): boolean => typeof tag === 'string' && encodeUtf8(tag).length === tag.length;
  const hasAllOpenings = openings.length === tags.length && tags.every(isAscii);
  // Any other string is then for the fallback, which has the next index.
  if (fallback !== undefined && hasAllOpenings) openings.push(openingOf(key, '').subarray(0, -1));

  /** Consumes a tag, and gives its member or -1. */
  const readTag = (reader: Reader): number => {
    const isNull = reader.bytes[reader.pos] === LOWER_N;
    return rule.indexOf(readTagText(reader), isNull);
  };

  /** The member of the object at `start`, or -1. The reader is left anywhere. */
  const search = (reader: Reader, start: number, depth: number, isFirstEnough: boolean): number => {
    reader.pos = start;
    reader.depth = depth;
    const tagStart = findValue(reader, tagKey, reader.caseSensitive, isFirstEnough);
    if (tagStart === undefined) return untagged;
    reader.pos = tagStart;
    return readTag(reader);
  };

  const guess = (reader: Reader, start: number): number => {
    // Equals `search` where the tag comes first, in compact JSON.
    for (let index = 0; index < openings.length; index++) {
      if (start + openings[index].length <= reader.end && startsWith(reader.bytes, start, openings[index]))
        return index;
    }
    return search(reader, start, reader.depth, true);
  };

  const readSurely = (reader: Reader, start: number): unknown => {
    reader.pos = start;
    const tagStart = findValue(reader, tagKey, reader.caseSensitive, false);
    if (tagStart === undefined && untagged >= 0) {
      reader.pos = start;
      return decoders[untagged](reader);
    }
    if (tagStart === undefined) return rule.reportMissing(reader);
    const end = reader.pos;
    reader.pos = tagStart;
    const index = readTag(reader);
    if (index < 0) rule.reportWrong(reader, tagStart);
    reader.pos = index < 0 ? end : start;
    return decoders[index]?.(reader);
  };

  const pick = (reader: Reader): Decode | undefined => {
    const start = reader.pos;
    const index = reader.bytes[start] === OPEN_BRACE ? search(reader, start, reader.depth, false) : -1;
    reader.pos = start;
    return decoders[index];
  };

  const read = (reader: Reader): unknown => {
    const { pos: start, depth, guesses } = reader;
    if (reader.bytes[start] !== OPEN_BRACE) return notAnObject(reader);
    const index = reader.hasGuessedWrong || reader.waiting !== undefined ? -1 : guess(reader, start);
    if (index < 0) return readSurely(reader, start);
    const problemCount = reader.problems.length;
    reader.pos = start;
    reader.guesses++;
    try {
      const instance = decoders[index](reader);
      if (reader.problems.length === problemCount) return instance;
      const end = reader.pos;
      if (search(reader, start, depth, false) === index) {
        reader.pos = end;
        return instance;
      }
    } catch (error) {
      const stands = error instanceof Refusal ? search(reader, start, depth, false) === index : error !== WRONG_GUESS;
      if (stands) throw error;
    } finally {
      reader.guesses = guesses;
    }
    if (guesses > 0) throw WRONG_GUESS;
    reader.hasGuessedWrong = true;
    reader.problems.length = problemCount;
    reader.depth = depth;
    return readSurely(reader, start);
  };
  return passingOn(read, pick);
}
