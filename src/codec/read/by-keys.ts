// Reads an object as the class of a `t.oneOf` whose required keys it has. The look at its keys notes the ends of the
// values that it passes, so the objects inside are not scanned again at each level.

import { type FieldModel, namesOf } from '../../registry/fields/field-model.js';
import { once, remember } from '../../registry/support/memo.js';
import type { OneOfNode, TypeNode } from '../../registry/types/type-node.js';
import { KeyIndex } from '../../wire/input/key-index.js';
import { skipAndNote } from '../../wire/input/look-ahead.js';
import { enter, next } from '../../wire/input/structure.js';
import { CLOSE_BRACE, LOWER_N } from '../../wire/text/ascii.js';
import { fieldKeys, hasNullAsValue } from '../rules/keys.js';
import { type Rival, type Rivals, rivalsOf } from '../rules/rivals.js';
import { passingOn } from '../settings/passing.js';
import type { Decode, ReadPlan } from './contract.js';
import { mismatch } from './problems.js';
import type { Reader } from './reader.js';

/** Gives the class of the next object, which is not consumed. */
type Peek = (reader: Reader) => Rival | undefined;

/** Up to this many required fields are the bits of one small integer. */
const BITS = 30;
/** The sender chooses the sets of keys, so only this many answers are kept. */
const MOST_KEPT = 256;

function bitsOf(fields: readonly FieldModel[], test: (field: FieldModel) => unknown): number {
  return fields.reduce(
    (bits: number, field: FieldModel, at: number): number => (test(field) ? bits | (1 << at) : bits),
    0,
  );
}

/** The fields that a name spells: exactly, and in any letter case. */
interface Named {
  readonly exact: number;
  readonly any: number;
}

/** Gives the function that tells which of the fields the next object has a value for, without consuming it. */
function scannerOf(fields: readonly FieldModel[]): (reader: Reader) => number {
  const namedBy = (name: string): [string, Named] => {
    const spelled = (caseSensitive: boolean): number =>
      bitsOf(fields, (field: FieldModel): unknown => fieldKeys([field], (): true => true).find(name, caseSensitive));
    return [name, { exact: spelled(true), any: spelled(false) }];
  };
  const keys = new KeyIndex(fields.flatMap(namesOf).map(namedBy));
  const takingNull = once((): number => bitsOf(fields, hasNullAsValue));
  return (reader: Reader): number => {
    const { pos: start, caseSensitive } = reader;
    let sent = 0;
    let sentExactly = 0;
    for (let more = enter(reader, CLOSE_BRACE); more; more = next(reader, CLOSE_BRACE)) {
      const match = keys.read(reader, caseSensitive);
      if (match !== undefined) {
        const exact = match.isExact ? match.value.exact : 0;
        // Equals `outranks`, for all the fields at once.
        const taken = caseSensitive ? exact : exact | (match.value.any & ~sentExactly);
        sentExactly |= exact;
        sent = reader.bytes[reader.pos] === LOWER_N ? (sent & ~taken) | (taken & takingNull()) : sent | taken;
      }
      skipAndNote(reader);
    }
    reader.pos = start;
    return sent;
  };
}

function peekerOf(rivals: Rivals): Peek {
  const fields = rivals.all.flatMap(({ required }: Rival): readonly FieldModel[] => required);
  const [scanFirst, ...scanOthers] = Array.from(
    { length: Math.floor(fields.length / BITS) + 1 },
    (_: unknown, word: number): ((reader: Reader) => number) => scannerOf(fields.slice(word * BITS, (word + 1) * BITS)),
  );
  const answers = new Map<number | string, Rival | undefined>();
  return (reader: Reader): Rival | undefined => {
    const first = scanFirst(reader);
    const others =
      scanOthers.length === 0 ? undefined : scanOthers.map((scan: typeof scanFirst): number => scan(reader));
    const side = reader.options?.side;
    const key = (others ?? side) === undefined ? first : `${first},${others},${side}`;
    const known = answers.get(key);
    if (known !== undefined) return known;
    const words = [first, ...(others ?? [])];
    const rival = rivals.pick((field: FieldModel): boolean => {
      const place = fields.indexOf(field);
      return (words[Math.floor(place / BITS)] & (1 << (place % BITS))) !== 0;
    }, reader.options);
    if (answers.size < MOST_KEPT) answers.set(key, rival);
    return rival;
  };
}

const peekers = new WeakMap<Rivals, Peek>();

export function peekRival(reader: Reader, rivals: Rivals): Rival | undefined {
  return remember(peekers, rivals, peekerOf)(reader);
}

export function noRivalWords(
  rivals: Rivals,
  keyed?: (field: FieldModel) => FieldModel,
): [expected: string, advice: string] {
  return [`the required keys of ${rivals.describe(keyed)}`, 'Send those of exactly one.'];
}

/** For an object. */
export function byKeysDecoder(type: OneOfNode, quoted: boolean, plan: ReadPlan): Decode {
  const rivals = rivalsOf(type);
  const peek = remember(peekers, rivals, peekerOf);
  const decoders = new Map(
    type.options.map((option: TypeNode): [unknown, Decode] => [option, plan.decoder(option, quoted)]),
  );
  const [expected, advice] = noRivalWords(rivals);
  const pick = (reader: Reader): Decode | undefined => decoders.get(peek(reader)?.option);
  return passingOn((reader: Reader): unknown => {
    const decode = pick(reader);
    return decode === undefined ? mismatch(reader, expected, advice) : decode(reader);
  }, pick);
}
