import { enter, next } from '../../wire/input/structure.js';
import { CLOSE_BRACKET } from '../../wire/text/ascii.js';
import { arrayOf } from './array-of.js';
import { forNext } from './chain.js';
import type { Decode } from './contract.js';
import type { Reader } from './reader.js';

export function readItems(reader: Reader, decode: Decode): unknown[] {
  const items = arrayOf();
  for (let more = enter(reader, CLOSE_BRACKET); more; more = next(reader, CLOSE_BRACKET))
    items.push(forNext(decode, reader)(reader));
  return items;
}
