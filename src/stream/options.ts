import type { MarshalOptions } from '../codec/write/options.js';

type PublicOptions = Record<
  Exclude<keyof MarshalOptions, 'isForPlain' | 'keepsPromises' | 'isForHash' | 'encode'>,
  unknown
>;

/** The public options in an object that may have other members. A spread would miss getters and inherited ones. */
export function copyOptions(options: MarshalOptions | null | undefined): MarshalOptions {
  const { type, flags, groups, version, context, cycles, nonFinite, maxDepth, maxBytes } = options ?? {};
  return { type, flags, groups, version, context, cycles, nonFinite, maxDepth, maxBytes } satisfies PublicOptions;
}
