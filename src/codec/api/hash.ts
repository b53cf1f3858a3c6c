import type { Writer } from '../calls/writer.js';
import { Flags } from '../settings/flags.js';
import type { MarshalOptions } from '../write/options.js';
import { withDocument } from './marshal.js';

/** FNV's 64-bit prime is 2^40 plus this. */
const PRIME_LOW = 0x1b3;

/** FNV-1a in two 32-bit halves, since a bigint would be allocated for every byte. */
function fnv1a({ buffer, length }: Writer): bigint {
  let high = 0xcbf29ce4 | 0;
  let low = 0x84222325 | 0;
  for (let at = 0; at < length; at++) {
    low ^= buffer[at];
    const carry = ((low >>> 16) * PRIME_LOW + (((low & 0xffff) * PRIME_LOW) >>> 16)) >>> 16;
    high = (Math.imul(high, PRIME_LOW) + (low << 8) + carry) | 0;
    low = Math.imul(low, PRIME_LOW);
  }
  return (BigInt(high >>> 0) << 32n) | BigInt(low >>> 0);
}

const FOR_HASH: MarshalOptions = { isForHash: true };

/** A copy would lose options that are inherited. */
function inheriting(options: MarshalOptions, flags: number | undefined): MarshalOptions {
  return Object.create(options, { flags: { value: flags }, isForHash: { value: true } });
}

/** The 64-bit FNV-1a hash of what `marshal` writes. Keys are always sorted. It is not a cryptographic hash. */
export function hash(value: unknown, options?: MarshalOptions): bigint {
  const flags = options?.flags === undefined ? undefined : options.flags | Flags.SortMapKeys;
  const own = !options ? FOR_HASH : inheriting(options, flags);
  return withDocument(value, Flags.EncodeStandard, undefined, own, fnv1a);
}
