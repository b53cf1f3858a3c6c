import type { ViewOptions } from '../../registry/fields/view.js';
import type { TypeSpec } from '../../registry/types/type-spec.js';
import type { Encode } from './contract.js';

/** Options of every function that writes. */
export interface MarshalOptions extends ViewOptions {
  /** Write the value as this type, whatever it is. Nothing leaves that the type does not name. */
  type?: TypeSpec;
  /** Replaces the function's own flags. A pretty function stays pretty. */
  flags?: number;
  /** Passed to codecs. */
  context?: unknown;
  /** With `'omit'`, a reference back to an enclosing object is left out. By default it is an error. */
  cycles?: 'error' | 'omit';
  /** With `'null'`, NaN and the infinities are written as `null`. By default they are errors. */
  nonFinite?: 'error' | 'null';
  /** The deepest nesting allowed. By default 1,000 levels. */
  maxDepth?: number;
  /** The largest output allowed. By default 512 MiB. */
  maxBytes?: number;
  /** @internal */
  isForPlain?: boolean;
  /** @internal */
  keepsPromises?: boolean;
  /** @internal */
  isForHash?: boolean;
  /** @internal The option `keys` of the functions that have it. */
  viewKeys?: string;
  /** @internal Takes the place of the type's encoder. */
  encode?: Encode;
}

type PublicOptions = Record<
  Exclude<keyof MarshalOptions, 'isForPlain' | 'keepsPromises' | 'isForHash' | 'viewKeys' | 'encode'>,
  unknown
>;

/** The public options in an object that may have other members. A spread would miss getters and inherited ones. */
export function copyOptions(options: MarshalOptions | null | undefined): MarshalOptions {
  const { type, flags, groups, version, side, context, cycles, nonFinite, maxDepth, maxBytes } = options ?? {};
  return { type, flags, groups, version, side, context, cycles, nonFinite, maxDepth, maxBytes } satisfies PublicOptions;
}
