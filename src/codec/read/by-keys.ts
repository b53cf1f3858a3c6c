// Reads an object as the class of a `t.oneOf` whose required keys it has. The look at its keys notes the ends of the
// values that it passes, so the objects inside are not scanned again at each level.

import { type FieldModel, namesOf } from '../../registry/field-model.js';
import { remember } from '../../registry/memo.js';
import type { OneOfNode, TypeNode } from '../../registry/type-node.js';
import { KeyIndex } from '../../wire/input/key-index.js';
import { skipAndNote } from '../../wire/input/look-ahead.js';
import { enter, next } from '../../wire/input/structure.js';
import { CLOSE_BRACE, LOWER_N } from '../../wire/text/ascii.js';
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

function peekerOf(rivals: Rivals): Peek {
  const fields = rivals.all.flatMap(({ required }: Rival): readonly FieldModel[] => required);
  const placesOf = (name: string): number[] =>
    fields.flatMap((field: FieldModel, place: number): number | [] =>
      namesOf(field).some((own: string): boolean => own.toLowerCase() === name.toLowerCase()) ? place : [],
    );
  const keys = new KeyIndex(fields.flatMap(namesOf).map((name: string): [string, number[]] => [name, placesOf(name)]));
  const answers = new Map<number, Rival | undefined>();
  return (reader: Reader): Rival | undefined => {
    const start = reader.pos;
    let bits = 0;
    const beyond: boolean[] | undefined = fields.length > BITS ? [] : undefined;
    for (let more = enter(reader, CLOSE_BRACE); more; more = next(reader, CLOSE_BRACE)) {
      const places = keys.read(reader, reader.caseSensitive)?.value;
      for (let index = 0; places !== undefined && index < places.length; index++) {
        const place = places[index];
        const isSent = reader.bytes[reader.pos] !== LOWER_N || fields[place].isNullable();
        if (beyond !== undefined) beyond[place] = isSent;
        else bits = isSent ? bits | (1 << place) : bits & ~(1 << place);
      }
      skipAndNote(reader);
    }
    reader.pos = start;
    const known = beyond === undefined ? answers.get(bits) : undefined;
    if (known !== undefined) return known;
    const rival = rivals.pick((field: FieldModel): boolean => {
      const place = fields.indexOf(field);
      return beyond === undefined ? (bits & (1 << place)) !== 0 : beyond[place] === true;
    });
    if (answers.size < MOST_KEPT) answers.set(bits, rival);
    return rival;
  };
}

const peekers = new WeakMap<Rivals, Peek>();

export function peekRival(reader: Reader, rivals: Rivals): Rival | undefined {
  return remember(peekers, rivals, peekerOf)(reader);
}

/** For an object. */
export function byKeysDecoder(type: OneOfNode, quoted: boolean, plan: ReadPlan): Decode {
  const rivals = rivalsOf(type);
  const peek = remember(peekers, rivals, peekerOf);
  const decoders = new Map(
    type.options.map((option: TypeNode): [unknown, Decode] => [option, plan.decoder(option, quoted)]),
  );
  const expected = `the required keys of ${rivals.describe()}`;
  const pick = (reader: Reader): Decode | undefined => decoders.get(peek(reader)?.option);
  return passingOn((reader: Reader): unknown => {
    const decode = pick(reader);
    return decode === undefined ? mismatch(reader, expected, 'Send those of exactly one.') : decode(reader);
  }, pick);
}
