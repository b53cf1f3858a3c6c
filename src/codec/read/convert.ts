import { once } from '../../registry/support/memo.js';
import { type CodecNode, hasRules, isEnveloped, unrefined } from '../../registry/types/type-node.js';
import { finishedBy } from './chain.js';
import type { Decode, ReadPlan } from './contract.js';
import { invalid, isFull } from './problems.js';
import type { Reader } from './reader.js';
import { refinedDecoder } from './refined.js';
import { userCodeFailed } from './refusal.js';

/** `owner` is the prototype that the codec is registered for. As its own wire type, that class is not converted again. */
export function convertingDecoder(
  codec: Pick<CodecNode, 'wire' | 'decode' | 'refusal'>,
  quoted: boolean,
  given: ReadPlan,
  owner?: object,
): Decode {
  const { wire, decode, refusal } = codec;
  // What a codec makes replaces the stored value, as an item does. An envelope only holds a nested object.
  const plan = given.partial === 'objects' && !isEnveloped(codec as CodecNode) ? given.forItems : given;
  const isOwnWire = owner !== undefined && wire.builtIn === owner;
  // Compiled late, because the wire type may hold the class that is being compiled.
  const wireDecoder = once((): Decode => {
    if (!isOwnWire) return plan.decoder(wire, quoted);
    const builtIn = plan.builtInDecoder(unrefined(wire), quoted);
    return hasRules(wire) ? refinedDecoder(wire, builtIn, plan) : builtIn;
  });
  return finishedBy(wireDecoder, (reader: Reader, value: unknown, start: number, problemCount: number): unknown => {
    // The codec is promised a whole value of its wire type.
    if (value === undefined || reader.problems.length > problemCount || isFull(reader)) return undefined;
    let result: unknown;
    try {
      result = decode(value, reader.context);
    } catch (error) {
      throw userCodeFailed(start, "A codec's decode", error);
    }
    if (result !== undefined) return result;
    return invalid(reader, start, refusal?.expected ?? "a value that the field's codec accepts", refusal?.advice);
  });
}
