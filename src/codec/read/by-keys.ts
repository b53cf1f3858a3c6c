// Reads an object as the class of a `t.oneOf` whose required keys it has. The look at its keys notes the ends of the
// values that it passes, so the objects inside are not scanned again at each level.

import { type FieldModel, namesOf } from '../../registry/field-model.js';
import { remember } from '../../registry/memo.js';
import type { OneOfNode, TypeNode } from '../../registry/type-node.js';
import { KeyIndex, type Match } from '../../wire/input/key-index.js';
import { skipAndNote } from '../../wire/input/look-ahead.js';
import { enter, next } from '../../wire/input/structure.js';
import { CLOSE_BRACE, LOWER_N } from '../../wire/text/ascii.js';
import { fieldKeys, hasNullAsValue, outranks } from '../rules/keys.js';
import { type Rival, type Rivals, rivalsOf } from '../rules/rivals.js';
import { passingOn } from '../settings/passing.js';
import type { Decode, ReadPlan } from './contract.js';
import { mismatch } from './problems.js';
import type { Reader } from './reader.js';

/** Gives the class of the next object, which is not consumed. */
type Peek = (reader: Reader) => Rival | undefined;

/** The sender chooses the sets of keys, so only this many answers are kept. */
const MOST_KEPT = 256;

/** A required field that a name spells in some letter case, and how it names that field if it is sent as it stands. */
interface Spelling extends Match<FieldModel> {
  readonly place: number;
}

function spellingsOf(fields: readonly FieldModel[], name: string): Spelling[] {
  return fields.flatMap((value: FieldModel, place: number): Spelling | [] => {
    const match = fieldKeys([value], (): true => true).find(name, false);
    return match === undefined ? [] : { value, place, isExact: match.isExact };
  });
}

const INEXACT: Match<null> = { value: null, isExact: false };

function peekerOf(rivals: Rivals): Peek {
  const fields = rivals.all.flatMap(({ required }: Rival): readonly FieldModel[] => required);
  const keys = new KeyIndex(
    fields.flatMap(namesOf).map((name: string): [string, Spelling[]] => [name, spellingsOf(fields, name)]),
  );
  const answers = new Map<number, Rival | undefined>();
  // By place, for the object in hand: the key that counts so far, and whether it has a value.
  const winners = fields.map((): Match<unknown> | undefined => undefined);
  const isSent = fields.map((): boolean => false);
  const has = (field: FieldModel): boolean => {
    const place = fields.indexOf(field);
    return winners[place] !== undefined && isSent[place];
  };
  return (reader: Reader): Rival | undefined => {
    const { pos: start, caseSensitive } = reader;
    for (let place = 0; place < winners.length; place++) winners[place] = undefined;
    for (let more = enter(reader, CLOSE_BRACE); more; more = next(reader, CLOSE_BRACE)) {
      const found = keys.read(reader, caseSensitive);
      for (let index = 0; found !== undefined && index < found.value.length; index++) {
        const spelling = found.value[index];
        const match = found.isExact ? spelling : INEXACT;
        if ((caseSensitive && !match.isExact) || !outranks(match, winners[spelling.place])) continue;
        winners[spelling.place] = match;
        isSent[spelling.place] = reader.bytes[reader.pos] !== LOWER_N || hasNullAsValue(spelling.value);
      }
      skipAndNote(reader);
    }
    reader.pos = start;
    let bits = 0;
    for (let place = 0; place < winners.length; place++) bits = 2 * bits + (winners[place] && isSent[place] ? 1 : 0);
    const known = answers.get(bits);
    if (known !== undefined) return known;
    const rival = rivals.pick(has);
    if (answers.size < MOST_KEPT && Number.isSafeInteger(bits)) answers.set(bits, rival);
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
