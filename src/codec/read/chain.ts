// Deep in a document, the decoders between one container and the next take one frame of the stack together.

import { CASE_BIT, OPEN_BRACE } from '../../wire/text/ascii.js';
import { lastPick, passingOn, SHALLOW } from '../settings/passing.js';
import type { Decode } from './contract.js';
import type { Reader } from './reader.js';
import type { Finish } from './run.js';

const finishes = new WeakMap<Decode, Finish>();

/** Reads with the decoder that `inner` gives at first use, and then finishes the value. */
export function finishedBy(inner: () => Decode, finish: Finish): Decode {
  let decode: Decode | undefined;
  const read = (reader: Reader): unknown => {
    const start = reader.pos;
    const problemCount = reader.problems.length;
    decode ??= inner();
    const value = forNext(decode, reader)(reader);
    return finish(reader, value, start, problemCount);
  };
  finishes.set(read, finish);
  return passingOn(read, inner);
}

/** For a decoder that is there already, and a finish that may not be needed. */
export function finished(decode: Decode, finish: Finish | undefined): Decode {
  return finish === undefined ? decode : finishedBy((): Decode => decode, finish);
}

function shortened(first: Decode, reader: Reader): Decode {
  const [start, problemCount] = [reader.pos, reader.problems.length];
  const passed: Decode[] = [];
  const last = lastPick(first, reader, passed);
  const pending = passed.flatMap((decode: Decode): Finish | [] => finishes.get(decode) ?? []);
  const finishAll = (read: unknown): unknown =>
    pending.reduceRight((value: unknown, finish: Finish): unknown => finish(reader, value, start, problemCount), read);
  return pending.length === 0 ? last : (): unknown => finishAll(last(reader));
}

/** A decoder that does for the next value what the given one does. */
export function forNext(decode: Decode, reader: Reader): Decode {
  const isDeep = reader.depth > SHALLOW && (reader.bytes[reader.pos] | CASE_BIT) === OPEN_BRACE;
  return isDeep ? shortened(decode, reader) : decode;
}
