import { UnsupportedValueError } from '../../errors/errors.js';
import { aboutValue, within } from '../../errors/trail.js';
import { type TupleNode, type TypeNode, takesNull } from '../../registry/types/type-node.js';
import { enter, next, skipValue } from '../../wire/input/structure.js';
import { closeContainer, openContainer } from '../../wire/output/output.js';
import { CLOSE_BRACKET, OPEN_BRACKET } from '../../wire/text/ascii.js';
import { forNext } from '../read/chain.js';
import type { Decode, ReadPlan } from '../read/contract.js';
import { invalid, mismatch } from '../read/problems.js';
import type { Reader } from '../read/reader.js';
import type { Mark, Run } from '../read/run.js';
import { itemsOf } from '../rules/collections.js';
import { entryFlags, isPretty } from '../settings/flags.js';
import type { Encode, WritePlan } from '../write/contract.js';
import { writeItem } from '../write/entries.js';
import type { WriteState } from '../write/state.js';
import { strayEncoder } from '../write/stray.js';

function lengthText({ items, least }: TupleNode): string {
  return least === items.length ? String(least) : `${least} to ${items.length}`;
}

/** An optional item that is `undefined` is none, unless another follows. */
function lengthOf(items: ArrayLike<unknown>, type: TupleNode): number {
  let { length } = items;
  if (length < type.least || length > type.items.length) {
    const message = `Expected a tuple of ${lengthText(type)} items, but got ${length}. Correct the value or its type.`;
    throw aboutValue(new UnsupportedValueError(message));
  }
  while (length > type.least && items[length - 1] === undefined) length--;
  for (let index = type.least; index < length; index++) {
    if (items[index] !== undefined || takesNull(type.items[index])) continue;
    const message = 'Only the last items of a tuple can be left out. Give this one a value.';
    throw within(aboutValue(new UnsupportedValueError(message)), index);
  }
  return length;
}

function writeTuple(
  writer: WriteState,
  items: ArrayLike<unknown>,
  count: number,
  encoders: readonly Encode[],
  pretty: boolean,
): void {
  openContainer(writer);
  for (let index = 0; index < count; index++) {
    const encode = encoders[index];
    const itemStart = writer.mark;
    try {
      writeItem(writer, encode, items[index], pretty);
    } catch (error) {
      throw within(error, index);
    }
    // Later items must keep their places, so even a back-reference leaves a null.
    if (writer.mark === itemStart) writeItem(writer, encode, undefined, pretty);
  }
  closeContainer(writer, OPEN_BRACKET, pretty);
}

export function tupleEncoder(type: TupleNode, flags: number, plan: WritePlan): Encode {
  const encoders = type.items.map((item: TypeNode): Encode => plan.encoder(item, entryFlags(flags)));
  const stray = strayEncoder(type, flags, plan);
  return (writer: WriteState, value: unknown): void => {
    const items = itemsOf(value);
    if (items === undefined) stray(writer, value);
    else writeTuple(writer, items, lengthOf(items, type), encoders, isPretty(flags));
  };
}

export function expectedTuple(type: TupleNode): string {
  return `array of ${lengthText(type)}`;
}

/** Gives the items if the type allows the `count` that was sent. */
export function asTuple(type: TupleNode, items: unknown[], count: number, run: Run, at: Mark): unknown {
  if (count >= type.least && count <= type.items.length) return items;
  const advice = `Send ${type.least === type.items.length ? 'exactly ' : ''}${lengthText(type)}.`;
  return invalid(run, at, expectedTuple(type), `It has ${count} items. ${advice}`);
}

export function tupleDecoder(type: TupleNode, quoted: boolean, plan: ReadPlan): Decode {
  const decoders = type.items.map((item: TypeNode): Decode => plan.forItems.decoder(item, quoted));
  return (reader: Reader): unknown => {
    const start = reader.pos;
    if (reader.bytes[start] !== OPEN_BRACKET) return mismatch(reader, expectedTuple(type));
    const items: unknown[] = [];
    let count = 0;
    for (let more = enter(reader, CLOSE_BRACKET); more; more = next(reader, CLOSE_BRACKET), count++) {
      if (count < decoders.length) items.push(forNext(decoders[count], reader)(reader));
      else skipValue(reader);
    }
    return asTuple(type, items, count, reader, start);
  };
}
