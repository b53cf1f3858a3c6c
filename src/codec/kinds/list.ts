import { within } from '../../errors/trail.js';
import type { ListNode } from '../../registry/types/type-node.js';
import { closeContainer, openContainer } from '../../wire/output/output.js';
import { LOWER_N, OPEN_BRACE, OPEN_BRACKET } from '../../wire/text/ascii.js';
import type { Decode, ReadPlan } from '../read/contract.js';
import { readItems } from '../read/items.js';
import { mismatch } from '../read/problems.js';
import type { Reader } from '../read/reader.js';
import { collided } from '../read/refusal.js';
import type { Mark } from '../read/run.js';
import { hasRows, ROWS_ADVICE } from '../read/single-item.js';
import { itemsOf } from '../rules/collections.js';
import { setOf } from '../rules/entries.js';
import { entryFlags, isPretty } from '../settings/flags.js';
import type { Encode, WritePlan } from '../write/contract.js';
import { writeItem } from '../write/entries.js';
import type { WriteState } from '../write/state.js';
import { strayEncoder } from '../write/stray.js';

export function listEncoder(type: ListNode, flags: number, plan: WritePlan): Encode {
  const encode = plan.encoder(type.item, entryFlags(flags));
  const pretty = isPretty(flags);
  const stray = strayEncoder(type, flags, plan);
  return (writer: WriteState, value: unknown): void => {
    const items = itemsOf(value, type.builtIn);
    if (items === undefined) {
      stray(writer, value);
      return;
    }
    openContainer(writer);
    let index = 0;
    try {
      for (const count = items.length; index < count; index++) writeItem(writer, encode, items[index], pretty);
    } catch (error) {
      throw within(error, index);
    }
    closeContainer(writer, OPEN_BRACKET, pretty);
  };
}

/** Makes a Set or a typed array of the items, where the type is one. */
export function collected({ collect, isSet }: ListNode, items: unknown[], at: Mark): unknown {
  if (!isSet) return collect === undefined ? items : collect(items);
  const set = setOf(items);
  if (set === undefined) throw collided(at);
  return set;
}

export function listDecoder(type: ListNode, quoted: boolean, plan: ReadPlan): Decode {
  const decode = plan.forItems.decoder(type.item, quoted);
  return (reader: Reader): unknown => {
    const start = reader.pos;
    const first = reader.bytes[start];
    if (first !== OPEN_BRACKET && (!reader.coerces || first === LOWER_N)) return mismatch(reader, 'array');
    if (first === OPEN_BRACE && hasRows(reader, start, type.item)) return mismatch(reader, 'array', ROWS_ADVICE);
    return collected(type, first === OPEN_BRACKET ? readItems(reader, decode) : [decode(reader)], start);
  };
}
