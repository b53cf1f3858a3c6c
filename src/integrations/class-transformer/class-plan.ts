// One class under one set of options: which keys it takes, and what happens to each.
import type { ClassTransformOptions, TransformMetadata, TypeMetadata } from 'class-transformer';
import { emittedType, isDeclared, prototypeChain } from '../../registry/declarations.js';
import { type Direction, decoratedProperties, lineageOf, type Storage, TO_INSTANCE, TO_PLAIN } from './metadata.js';

export interface Settings {
  readonly storage: Storage;
  readonly direction: Direction;
  readonly options: ClassTransformOptions;
  /** A class-level `@Exclude()` also holds for subclasses, which class-transformer itself does not do. */
  readonly inheritsStrategy: boolean;
}

export interface Step {
  /** The key in the value that is read. */
  readonly from: string;
  /** The key in the result. */
  readonly to: string;
  readonly property: string;
  readonly declaredType: TypeMetadata | undefined;
  /** Under `enableImplicitConversion`. */
  readonly implicitType: unknown;
  readonly transforms: readonly TransformMetadata['transformFn'][];
  /** An instance of the class cannot take this key: it names a method, or a getter with no setter. */
  readonly isReserved: boolean;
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

export function isReservedOn(prototype: object, key: string): boolean {
  const owner = prototypeChain(prototype).find((link: object): boolean => Object.hasOwn(link, key));
  const descriptor = owner && Object.getOwnPropertyDescriptor(owner, key);
  if (descriptor === undefined || descriptor.set !== undefined) return false;
  return owner === prototype || !descriptor.writable;
}

function isSameList(a: readonly unknown[], b: readonly unknown[]): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

const NO_KEYS: readonly string[] = [];
/** The steps of the last list of keys are kept, unless it is so long that it must be data. */
const LONGEST_KEPT = 256;

export class ClassPlan {
  /** The class has `@Json` fields, so classwire's own rules apply to it. */
  readonly isDeclared: boolean;
  readonly #type: unknown;
  readonly #settings: Settings;
  readonly #takesOwnKeys: boolean;
  readonly #namedKeys: readonly string[];
  readonly #excluded: ReadonlySet<string>;
  /** Only for keys that decorators name, so that input cannot make it grow. */
  readonly #known = new Map<string, Step>();
  #lastKeys: readonly string[] | undefined;
  #lastSteps: readonly Step[] = [];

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
    this.#takesOwnKeys = strategy === 'exposeAll' && !(isClass && options.excludeExtraneousValues);
    this.#excluded = new Set(options.ignoreDecorators ? [] : excluded);
    if (options.ignoreDecorators) this.#namedKeys = options.excludeExtraneousValues ? [...exposed, ...excluded] : [];
    else
      this.#namedKeys = direction === TO_INSTANCE ? exposed.map((key: string): string => this.#wireName(key)) : exposed;
    for (const property of decoratedProperties(storage, type)) {
      if (property === undefined) continue;
      for (const key of [property, this.#wireName(property)]) this.#known.set(key, this.#makeStep(key));
    }
  }

  ownKeys(value: object): readonly string[] {
    if (!this.#takesOwnKeys) return NO_KEYS;
    return value instanceof Map ? [...value.keys()] : Object.keys(value);
  }

  get takesOwnKeys(): boolean {
    return this.#takesOwnKeys;
  }

  /** The steps for a value with these own keys. Values of one class nearly always have the same. */
  steps(ownKeys: readonly string[]): readonly Step[] {
    if (this.#lastKeys !== undefined && isSameList(ownKeys, this.#lastKeys)) return this.#lastSteps;
    const keys = [...new Set([...ownKeys, ...this.#namedKeys])];
    const steps = this.unfilteredSteps(keys).filter((step: Step): boolean => this.#admits(step));
    if (ownKeys.length <= LONGEST_KEPT) {
      this.#lastKeys = ownKeys;
      this.#lastSteps = steps;
    }
    return steps;
  }

  /** For the keys of a Map, which no decorator hides. */
  unfilteredSteps(keys: readonly string[]): Step[] {
    return keys
      .filter((key: string): boolean => key !== '__proto__' && key !== 'constructor')
      .map((key: string): Step => this.#known.get(key) ?? this.#plainStep(key));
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
    const { storage, direction, options } = this.#settings;
    const isReading = direction === TO_INSTANCE;
    const renamed = isReading
      ? storage.findExposeMetadataByCustomName(this.#type, from)?.propertyName
      : this.#wireName(from);
    const to = options.ignoreDecorators ? from : (renamed ?? from);
    const property = isReading ? to : from;
    const transforms = storage
      .findTransformMetadatas(this.#type, property, direction)
      .filter((entry: TransformMetadata): boolean => isInScope(entry.options, options))
      .map((entry: TransformMetadata): TransformMetadata['transformFn'] => entry.transformFn);
    return this.#step(from, to, property, storage.findTypeMetadata(this.#type, property), transforms);
  }

  #plainStep(key: string): Step {
    return this.#step(key, key, key, undefined, []);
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
