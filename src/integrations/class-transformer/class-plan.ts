// One class under one set of options: which keys it takes, and what happens to each.

import type { ClassTransformOptions, ExposeMetadata, TransformMetadata } from 'class-transformer';
import { emittedType, isDeclared } from '../../registry/declarations/store.js';
import type { View } from '../../registry/fields/view.js';
import { descriptorOf, prototypeChain } from '../../registry/support/prototypes.js';
import { type Direction, decoratedProperties, lineageOf, type Storage, TO_INSTANCE, TO_PLAIN } from './metadata.js';
import type { Replying } from './occasion.js';
import { Shape, type Step } from './shape.js';

export interface Settings {
  readonly storage: Storage;
  readonly direction: Direction;
  readonly options: ClassTransformOptions;
  /** A class-level `@Exclude()` also holds for subclasses, which class-transformer itself does not do. */
  readonly inheritsStrategy: boolean;
  /** Set where the transforms that serve to read requests are left out. */
  readonly replying: Replying | undefined;
  /** Its key stands for the options that are no switches. */
  readonly view: View;
}

interface Scoped {
  readonly groups?: readonly string[];
  readonly since?: number;
  readonly until?: number;
}

/** A bound of 0 counts as none, as does an empty list of groups unless the call names some. */
function isInScope({ groups, since, until }: Scoped = {}, { groups: wanted, version }: ClassTransformOptions): boolean {
  if (version !== undefined && ((since && !(version >= since)) || (until && !(version < until)))) return false;
  if (!groups) return true;
  return wanted?.length ? wanted.some((group: string): boolean => groups.includes(group)) : groups.length === 0;
}

/** Equal for two sets of groups and versions under which the same decorators of the class apply. */
export function selectionOf(type: unknown, { storage, options }: Settings): string {
  const links = lineageOf(type).length === 0 ? [] : [type, ...storage.getAncestors(type)];
  const entries = links.flatMap((link: unknown): (ExposeMetadata | TransformMetadata)[] => [
    ...(storage._exposeMetadatas.get(link)?.values() ?? []),
    ...[...(storage._transformMetadatas.get(link)?.values() ?? [])].flat(),
  ]);
  return entries
    .map((entry: ExposeMetadata | TransformMetadata): number => Number(isInScope(entry.options, options)))
    .join('');
}

export function isReservedOn(prototype: object, key: string): boolean {
  const descriptor = descriptorOf(prototype, key);
  if (descriptor === undefined || descriptor.set !== undefined) return false;
  return Object.hasOwn(prototype, key) || !descriptor.writable;
}

const NO_KEYS: readonly string[] = [];
/** Keys come from the input, so only this many lists of them are kept, and none so long that it must be data. */
const MOST_SHAPES = 16;
const LONGEST_KEPT = 4096;

export class ClassPlan {
  /** The class has `@Json` fields, so classwire's own rules apply to it. */
  readonly isDeclared: boolean;
  readonly takesOwnKeys: boolean;
  readonly #type: unknown;
  readonly #settings: Settings;
  readonly #namedKeys: readonly string[];
  readonly #excluded: ReadonlySet<string>;
  /** Only for keys that decorators name, so that input cannot make it grow. */
  readonly #known = new Map<string, Step>();
  readonly #shapes: Shape[] = [];

  constructor(type: unknown, settings: Settings) {
    const { storage, direction, options } = settings;
    const lineage = lineageOf(type);
    const isClass = lineage.length > 0;
    this.isDeclared = isClass && isDeclared((type as { prototype: object }).prototype);
    this.#type = isClass ? type : undefined;
    this.#settings = settings;
    const strategies = (settings.inheritsStrategy ? lineage : [type]).map((link: unknown): string =>
      storage.getStrategy(link),
    );
    const strategy = strategies.find((name: string): boolean => name !== 'none') ?? (options.strategy || 'exposeAll');
    const exposed = isClass ? storage.getExposedProperties(type, direction) : [];
    const excluded = isClass ? storage.getExcludedProperties(type, direction) : [];
    this.takesOwnKeys = strategy === 'exposeAll' && !(isClass && options.excludeExtraneousValues);
    this.#excluded = new Set(options.ignoreDecorators ? [] : excluded);
    if (options.ignoreDecorators) this.#namedKeys = options.excludeExtraneousValues ? [...exposed, ...excluded] : [];
    else
      this.#namedKeys = direction === TO_INSTANCE ? exposed.map((key: string): string => this.#wireName(key)) : exposed;
    for (const property of decoratedProperties(storage, type)) {
      for (const key of [property, this.#wireName(property)]) this.#known.set(key, this.#makeStep(key));
    }
  }

  ownKeys(value: object): readonly string[] {
    if (!this.takesOwnKeys) return NO_KEYS;
    return value instanceof Map ? [...value.keys()] : Object.keys(value);
  }

  /** For a value with these own keys. Values of one class nearly always have the same. */
  shape(ownKeys: readonly string[]): Shape {
    for (const known of this.#shapes) if (known.matches(ownKeys)) return known;
    const keys = [...new Set([...ownKeys, ...this.#namedKeys])];
    const shape = new Shape(
      ownKeys,
      this.unfilteredSteps(keys).filter((step: Step): boolean => this.#admits(step)),
    );
    // Once the list is full, its last place goes to whichever came last.
    if (ownKeys.join().length <= LONGEST_KEPT) this.#shapes[Math.min(this.#shapes.length, MOST_SHAPES - 1)] = shape;
    return shape;
  }

  /** For the keys of a Map, which no decorator hides. */
  unfilteredSteps(keys: readonly string[]): Step[] {
    return keys
      .filter((key: string): boolean => key !== '__proto__' && key !== 'constructor')
      .map((key: string): Step => this.stepOf(key));
  }

  stepOf(property: string): Step {
    return this.#known.get(property) ?? this.#step(property, property, property, undefined, []);
  }

  /** Whether a decorator keeps the property from this call. */
  hides(property: string): boolean {
    const { storage, options } = this.#settings;
    if (options.ignoreDecorators || !this.#known.has(property)) return false;
    return (
      this.#excluded.has(property) || !isInScope(storage.findExposeMetadata(this.#type, property)?.options, options)
    );
  }

  /** A field is hidden under its wire name just as under its own. */
  #admits({ from, property }: Step): boolean {
    const prefixes = this.#settings.options.excludePrefixes ?? [];
    return (
      !this.hides(from) &&
      !this.hides(property) &&
      !prefixes.some((prefix: string): boolean => String(from).startsWith(prefix))
    );
  }

  #wireName(property: string): string {
    return this.#settings.storage.findExposeMetadata(this.#type, property)?.options?.name || property;
  }

  #makeStep(from: string): Step {
    const { storage, direction, options, replying } = this.#settings;
    const isReading = direction === TO_INSTANCE;
    const renamed = isReading
      ? storage.findExposeMetadataByCustomName(this.#type, from)?.propertyName
      : this.#wireName(from);
    const to = options.ignoreDecorators ? from : (renamed ?? from);
    const property = isReading ? to : from;
    const transforms = storage
      .findTransformMetadatas(this.#type, property, direction)
      .filter(
        (entry: TransformMetadata): boolean =>
          isInScope(entry.options, options) && (replying?.runs(entry, this.#type) ?? true),
      )
      .map((entry: TransformMetadata): TransformMetadata['transformFn'] => entry.transformFn);
    return this.#step(from, to, property, storage.findTypeMetadata(this.#type, property), transforms);
  }

  #step(
    from: string,
    to: string,
    property: string,
    declaredType: Step['declaredType'],
    transforms: Step['transforms'],
  ): Step {
    const { direction, options } = this.#settings;
    const prototype = (this.#type as { prototype: object } | undefined)?.prototype;
    const isImplicit = options.enableImplicitConversion && direction === TO_INSTANCE;
    const emitted = (link: object): unknown => emittedType(link, property);
    const implicitType = isImplicit
      ? prototypeChain(prototype ?? null)
          .map(emitted)
          .find(Boolean)
      : undefined;
    const isReserved = direction !== TO_PLAIN && prototype !== undefined && isReservedOn(prototype, to);
    return { from, to, property, declaredType, implicitType, transforms, isReserved };
  }
}
