// Nest's own mapped types drop metadata that they do not know, and so would lose every @Json.

import { describeValue } from '../../errors/describe.js';
import { invalidArgument } from '../../errors/errors.js';
import { creatorOf } from '../../registry/declarations/instances.js';
import { levelsOf } from '../../registry/declarations/store.js';
import { instantiate } from '../../registry/model/model.js';
import { attempt } from '../../registry/support/attempt.js';
import { descriptorOf } from '../../registry/support/prototypes.js';
import type { Class } from '../../registry/types/type-node.js';
import { copyMetadata, sourceOf } from './copy-metadata.js';
import { isPartial, markPartial, sourceClasses, sourceSamples } from './partial-types.js';
import { initializer, type Mapping, type Source } from './state.js';

type Mapped<T> = new () => T;
type Intersection<Classes> = Classes extends [Class<infer First>, ...infer Rest] ? First & Intersection<Rest> : unknown;

interface PartialOptions {
  /**
   * With `'objects'`, the items of a list, Set, Map or record are whole, since they replace what is stored. With `true`,
   * they are partial too. By default it is the choice of the source, or else `true`.
   */
  partial?: true | 'objects';
  /** With `false`, the rules of a field also apply to `null`. */
  skipNullProperties?: boolean;
}

interface SubsetOptions {
  /** Drops each entry of `checks` that names a field which is left out, with no warning. */
  dropChecks?: boolean;
}

function sampleOf(prototype: object): object {
  // A class whose constructor needs arguments passes on no defaults.
  return attempt((): object => instantiate({ prototype, create: creatorOf(prototype, levelsOf(prototype)) })) ?? {};
}

/** The source whose `#private` members the instances get. One with a setter is likeliest to need them. */
function hostAmong(sources: readonly Source[]): Source | undefined {
  const candidates = sources.filter(({ runsCode, construct }: Source): boolean => runsCode && construct === undefined);
  const hasSetter = ({ from, fields, keeps }: Source): boolean =>
    [...fields].some((property: PropertyKey): unknown => keeps(property) && descriptorOf(from, property)?.set);
  return candidates.find(hasSetter) ?? candidates.at(0);
}

function mapped<T>(
  prefix: string,
  types: readonly Class[],
  keeps: Mapping['keeps'],
  partial?: PartialOptions,
  { dropChecks = false }: SubsetOptions = {},
): Mapped<T> {
  const makesPartial = partial !== undefined;
  const checksNull = partial?.skipNullProperties === false;
  const prototypes = types.map(({ prototype }: Class): object => prototype);
  class MappedType {
    constructor() {
      // biome-ignore lint/correctness/noConstructorReturn: only an object that a source has made has its #private members
      return initialize(this);
    }
  }
  Object.defineProperty(MappedType, 'name', {
    value: prefix + types.map(({ name }: Class): string => name).join(''),
  });
  sourceClasses.set(MappedType, types);
  const to = MappedType.prototype;
  const sources = prototypes.map(
    (from: object): Source =>
      sourceOf({
        from,
        to,
        keeps,
        isPartial: makesPartial,
        checksNull,
        dropChecks,
        sample: (): object => sampleOf(from),
      }),
  );
  const initialize = initializer(sources, hostAmong(sources));
  if (sources.length > 0) copyMetadata(sources);
  if (makesPartial || prototypes.every(isPartial)) markPartial(to, prototypes, partial?.partial);
  if (makesPartial) sourceSamples.set(to, (): object => sampleOf(prototypes[0]));
  return MappedType as Mapped<T>;
}

const keepsAll = (): boolean => true;

/** The class with every field optional and without defaults, for PATCH. It is read with `partial`. */
export function PartialType<T>(type: Class<T>, options: PartialOptions = {}): Mapped<Partial<T>> {
  const { partial = true } = options;
  if (partial !== true && partial !== 'objects')
    throw invalidArgument(`The partial of a PartialType must be 'objects' or true, but is ${describeValue(partial)}.`);
  return mapped('Partial', [type], keepsAll, options);
}

/** The class with only these properties. */
export function PickType<T, K extends keyof T>(
  type: Class<T>,
  keys: readonly K[],
  options?: SubsetOptions,
): Mapped<Pick<T, K>> {
  return mapped('Pick', [type], (property: PropertyKey): boolean => keys.includes(property as K), undefined, options);
}

/** The class without these properties. */
export function OmitType<T, K extends keyof T>(
  type: Class<T>,
  keys: readonly K[],
  options?: SubsetOptions,
): Mapped<Omit<T, K>> {
  return mapped('Omit', [type], (property: PropertyKey): boolean => !keys.includes(property as K), undefined, options);
}

/** A class with the properties of all of these. Each field keeps the key that it had. */
export function IntersectionType<Classes extends Class[]>(...types: Classes): Mapped<Intersection<Classes>> {
  return mapped('Intersection', types, keepsAll);
}
