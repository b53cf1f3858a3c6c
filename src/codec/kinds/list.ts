import { within } from '../../errors/trail.js';
import { builtInOf, isBuiltIn } from '../../registry/rules.js';
import type { ListNode } from '../../registry/type-node.js';
import { CLOSE_BRACKET, LOWER_N, OPEN_BRACKET } from '../../wire/ascii.js';
import { closeContainer, openContainer } from '../../wire/output.js';
import { enter, next } from '../../wire/structure.js';
import { type Decode, type Encode, type Kind, only, type ReadPlan, type WritePlan } from '../contracts.js';
import { entryFlags, isPretty } from '../flags.js';
import { arrayOf } from '../read/array-of.js';
import { mismatch } from '../read/problems.js';
import type { Reader } from '../read/reader.js';
import { writeItem } from '../write/entries.js';
import { strayEncoder } from '../write/stray.js';
import type { Writer } from '../write/writer.js';

/** Any built-in list may stand in for another, and its items keep the declared type. */
export function itemsOf(value: unknown, declared?: object): ArrayLike<unknown> | undefined {
  if (Array.isArray(value) && value.constructor === Array) return value;
  const builtIn = isBuiltIn(value, declared) ? declared : builtInOf(value);
  if (builtIn === undefined) return undefined;
  if (builtIn === Set.prototype) return [...(value as Set<unknown>)];
  return Array.isArray(value) || ArrayBuffer.isView(value) ? (value as ArrayLike<unknown>) : undefined;
}

export function readItems(reader: Reader, decode: Decode): unknown[] {
  const items = arrayOf();
  for (let more = enter(reader, CLOSE_BRACKET); more; more = next(reader, CLOSE_BRACKET)) items.push(decode(reader));
  return items;
}

export const listKind: Kind<ListNode> = {
  wireKinds: only('array'),

  encoder(type: ListNode, flags: number, plan: WritePlan): Encode {
    const encode = plan.encoder(type.item, entryFlags(flags));
    const pretty = isPretty(flags);
    const stray = strayEncoder(type, flags, plan);
    return (writer: Writer, value: unknown): void => {
      const items = itemsOf(value, type.builtIn);
      if (items === undefined) {
        stray(writer, value);
        return;
      }
      const start = openContainer(writer);
      let index = 0;
      try {
        for (const count = items.length; index < count; index++) writeItem(writer, encode, items[index], pretty);
      } catch (error) {
        throw within(error, index);
      }
      closeContainer(writer, start, OPEN_BRACKET, pretty);
    };
  },

  decoder({ item, collect }: ListNode, quoted: boolean, plan: ReadPlan): Decode {
    const decode = plan.decoder(item, quoted);
    return (reader: Reader): unknown => {
      const first = reader.bytes[reader.pos];
      if (first !== OPEN_BRACKET && (!reader.coerces || first === LOWER_N)) return mismatch(reader, 'array');
      const items = first === OPEN_BRACKET ? readItems(reader, decode) : [decode(reader)];
      return collect === undefined ? items : collect(items);
    };
  },
};
