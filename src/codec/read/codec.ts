import { once } from '../../registry/support/memo.js';
import { type CodecNode, isEnveloped, unrefined } from '../../registry/types/type-node.js';
import { finished, finishedBy } from './chain.js';
import type { Decode, ReadPlan } from './contract.js';
import { invalid, isSound, WRONG_TAG } from './problems.js';
import { rulesFinish } from './refined.js';
import { userCodeFailed } from './refusal.js';
import type { Finish, Mark, Run } from './run.js';

type Codec = Pick<CodecNode, 'wire' | 'decode' | 'refusal'>;

/** What a codec makes replaces the stored value, as an item does. An envelope only holds a nested object. */
export function planForWire(codec: Codec, plan: ReadPlan): ReadPlan {
  return plan.partial === 'objects' && !isEnveloped(codec as CodecNode) ? plan.forItems : plan;
}

export function codecFinish({ decode, refusal }: Codec): Finish {
  return (run: Run, value: unknown, at: Mark, problemCount: number): unknown => {
    // The codec is promised a whole value of its wire type.
    if (value === undefined || !isSound(run, problemCount)) return undefined;
    let result: unknown;
    try {
      result = decode(value, run.context);
    } catch (error) {
      throw userCodeFailed(at, "A codec's decode", error);
    }
    if (result !== undefined) return result;
    if (refusal === undefined) return invalid(run, at, "a value that the field's codec accepts");
    return invalid(run, at, refusal.expected, refusal.advice, WRONG_TAG);
  };
}

/** `owner` is the prototype that the codec is registered for. As its own wire type, that class is not converted again. */
export function codecDecoder(codec: Codec, quoted: boolean, given: ReadPlan, owner?: object): Decode {
  const { wire } = codec;
  const plan = planForWire(codec, given);
  // Compiled late, because the wire type may hold the class that is being compiled.
  const wireDecoder = (): Decode =>
    owner !== undefined && wire.builtIn === owner
      ? finished(plan.builtInDecoder(unrefined(wire), quoted), rulesFinish(wire, plan))
      : plan.decoder(wire, quoted);
  return finishedBy(once(wireDecoder), codecFinish(codec));
}
