// One call of a class-transformer function.

import type { ClassTransformOptions, TargetMap } from 'class-transformer';
import { fromPlain, toPlain } from '../../codec/api/plain.js';
import { valuesOf } from '../../codec/merge/rebuild.js';
import type { UnmarshalOptions } from '../../codec/read/options.js';
import { addEntry, setOwn } from '../../codec/rules/entries.js';
import { UnsupportedValueError } from '../../errors/errors.js';
import { DEFAULT_MAX_DEPTH, tooDeep } from '../../errors/limits.js';
import { isDeclared } from '../../registry/declarations/store.js';
import { prototypeOf } from '../../registry/dispatch/rules.js';
import type { View } from '../../registry/fields/view.js';
import { builtModelOf } from '../../registry/model/model.js';
import type { Class } from '../../registry/types/type-node.js';
import { fitsDouble } from '../../wire/numbers/number-literal.js';
import { type ClassPlan, isReservedOn } from './class-plan.js';
import { type Direction, type Storage, TO_COPY, TO_INSTANCE, TO_PLAIN } from './metadata.js';
import { deferringFromRoot, seenFromRoot } from './nested-errors.js';
import { on, type Replying } from './occasion.js';
import { type Plans, plansFor, viewFor } from './plans.js';
import type { Step } from './shape.js';
import {
  type Bag,
  classOf,
  convertScalar,
  discriminated,
  hasDiscriminator,
  keysWithTag,
  NO_TARGET,
  NOT_SCALAR,
  type TagEdit,
  type Target,
} from './target.js';

/** `@Transform` functions see every option, set or not. */
const DEFAULTS: ClassTransformOptions = {
  enableCircularCheck: false,
  enableImplicitConversion: false,
  excludeExtraneousValues: false,
  excludePrefixes: undefined,
  exposeDefaultValues: false,
  exposeUnsetFields: true,
  groups: undefined,
  ignoreDecorators: false,
  strategy: undefined,
  targetMaps: undefined,
  version: undefined,
};

function newList(type: unknown): unknown[] | Set<unknown> {
  if (!type || type === Array) return [];
  const list = new (type as new () => object)();
  return list instanceof Set || 'push' in list ? (list as unknown[]) : [];
}

/** A mixin function may have given a prototype the `constructor` of another class. */
function isMisnamed(value: object, type: unknown): boolean {
  return type !== undefined && (type as Class | null)?.prototype !== Object.getPrototypeOf(value);
}

export class Transformation {
  /** Where this gives a result for an object, that takes the object's place. */
  takeOver: ((value: object, target: Target) => unknown) | undefined;
  /** The options of the call that has asked for this one, for the declared classes inside. */
  #reading: UnmarshalOptions | undefined;
  /** The last object that was read as a declared class. */
  #lastRead: unknown;
  /** The value that `readPart` was given. */
  #root: unknown;
  /** `@Type(() => Number)` may round a bigint, as it does in class-transformer. */
  #mayRound: boolean = true;
  readonly #direction: Direction;
  readonly #options: ClassTransformOptions;
  readonly #plans: Plans;
  /** The objects being transformed, under `enableCircularCheck`. */
  readonly #ancestors: Set<unknown> | undefined;
  #depth: number = 0;

  constructor(
    storage: Storage,
    direction: Direction,
    given?: ClassTransformOptions,
    inheritsStrategy: boolean = false,
    replying?: Replying,
  ) {
    const options = { ...DEFAULTS, ...given };
    this.#direction = direction;
    this.#options = options;
    this.#plans = plansFor({ storage, direction, options, inheritsStrategy, replying, view: viewFor(options) });
    this.#ancestors = options.enableCircularCheck ? new Set() : undefined;
  }

  /** For `marshal` and `unmarshal`, where a class-level `@Exclude()` also holds for subclasses. */
  static forView(
    storage: Storage,
    direction: Direction,
    { groups, version }: View,
    replying?: Replying,
  ): Transformation {
    const given = { groups: groups.length > 0 ? [...groups] : undefined, version };
    const transformation = new Transformation(storage, direction, given, true, replying);
    transformation.#mayRound = direction !== TO_INSTANCE;
    return transformation;
  }

  /** For a part of a document that classwire is reading. */
  static forReading(storage: Storage, options: UnmarshalOptions): Transformation {
    const { groups, version, dialect } = options;
    const given = { ...dialect?.foreignOptions, groups: groups && [...groups], version };
    const transformation = new Transformation(storage, TO_INSTANCE, given, true);
    transformation.#reading = options;
    transformation.#mayRound = !options.bigIntegers;
    return transformation;
  }

  /** A property's value as its `@Transform` gets it: after `@Type`, or the implicit conversion. */
  typed(value: unknown, type: unknown, property: string, holder: () => object): unknown {
    const step = this.#plans.of(type).stepOf(property);
    const owner = step.declaredType?.typeFunction?.length ? holder() : {};
    return this.readPart(value, this.targetOf(step, value, owner as Bag, type, {}));
  }

  /** As `run`, with paths in its errors that start at the value. */
  readPart(value: unknown, target: Target): unknown {
    this.#root = value;
    try {
      return this.run(value, target);
    } catch (error) {
      throw seenFromRoot(error, value, this.#lastRead);
    }
  }

  /** `existing` is filled in place of a new object. */
  run(value: unknown, target: Target, existing?: unknown): unknown {
    if (value === null || value === undefined) return value;
    if (typeof value !== 'object') {
      if (typeof value === 'bigint' && target.type === Number && !this.#mayRound && !fitsDouble(String(value))) {
        throw new UnsupportedValueError('A double cannot hold an integer that was sent. Use another type than Number.');
      }
      const scalar = target.type === undefined || target.isMap ? NOT_SCALAR : convertScalar(value, target.type);
      return scalar === NOT_SCALAR ? value : scalar;
    }
    const taken = this.takeOver?.(value, target);
    if (taken !== undefined) return taken;
    if (++this.#depth > DEFAULT_MAX_DEPTH) throw tooDeep(DEFAULT_MAX_DEPTH);
    const isList = Array.isArray(value) || value instanceof Set;
    const reading = this.#reading;
    if (reading?.partial && (isList || target.isMap)) this.#reading = { ...reading, isInItem: true };
    const result = isList ? this.#list(value, target, existing) : this.#object(value as Bag, target, existing);
    this.#reading = reading;
    this.#depth--;
    return result;
  }

  /** The class of an object, and the steps that lead from it to the result. */
  stepsFor(value: Bag, type: unknown, { isMap, tag }: Target): readonly Step[] {
    const plan = this.#plans.of(type);
    if (isMap) return plan.unfilteredSteps(value instanceof Map ? [...value.keys()] : Object.keys(value));
    const steps = plan.shape(plan.takesOwnKeys ? keysWithTag(plan.ownKeys(value), tag) : plan.ownKeys(value)).steps;
    if (this.#direction !== TO_PLAIN || type === undefined || value.constructor === type) return steps;
    // What the value's own class hides stays hidden under the type of a base.
    const own: ClassPlan = this.#plans.of(classOf(value));
    return steps.filter((step: Step): boolean => !own.hides(step.from));
  }

  /** Whether a decorator keeps the property of a class from this call. */
  hides(type: unknown, property: string): boolean {
    return this.#plans.of(type).hides(property);
  }

  /** The value of one key. Outside reading, a method stands for its result. */
  read(value: Bag, { from }: Step, tag: TagEdit | undefined): unknown {
    if (tag?.key === from) return tag.value;
    if (this.#direction === TO_INSTANCE) return value[from];
    return value instanceof Map ? value.get(from) : value[from];
  }

  /** What is written for a key, once its `@Transform` functions have had it. */
  outgoing(found: unknown, step: Step, value: Bag): unknown {
    const transformed = this.#transformed(found, step, value);
    return transformed === found ? this.#called(found, value) : transformed;
  }

  targetOf(step: Step, item: unknown, owner: Bag, ownerType: unknown, result: unknown): Target {
    const { declaredType, property } = step;
    const isMap = item instanceof Map;
    if (declaredType === undefined) {
      const type = ownerType && (this.#options.targetMaps ? this.#mappedType(ownerType, property) : step.implicitType);
      return type || isMap ? { type, isMap } : NO_TARGET;
    }
    const { typeFunction, reflectedType } = declaredType;
    const type = typeFunction ? typeFunction({ newObject: result, object: owner, property }) : reflectedType;
    const listType = this.#direction === TO_INSTANCE && Array.isArray(item) ? reflectedType : undefined;
    const shape = { listType, isMap: isMap || reflectedType === Map };
    if (!hasDiscriminator(declaredType)) return { type, listType, isMap: shape.isMap };
    if (Array.isArray(item) || item instanceof Set) return { itemsBy: declaredType, type, ...shape };
    return { ...discriminated(declaredType, item, type, this.#direction), ...shape };
  }

  itemTarget(item: unknown, { type, itemsBy }: Target): Target {
    if (itemsBy !== undefined) return discriminated(itemsBy, item, type, this.#direction);
    return type === undefined && !(item instanceof Map) ? NO_TARGET : { type, isMap: item instanceof Map };
  }

  #list(items: unknown[] | Set<unknown>, target: Target, existing: unknown): unknown {
    const result = newList(target.listType);
    if (!existing && this.#ancestors === undefined && Array.isArray(items) && Array.isArray(result)) {
      for (let i = 0; i < items.length; i++) {
        const item = items[i];
        if (item !== undefined || i in items) result.push(this.run(item, this.itemTarget(item, target)));
      }
      return result;
    }
    items.forEach((item: unknown, index: unknown): void => {
      const isCircular = this.#ancestors?.has(item) === true;
      if (isCircular && this.#direction !== TO_COPY) return;
      const before = existing ? (existing as Bag)[index as string] : undefined;
      const done = isCircular ? item : this.run(item, this.itemTarget(item, target), before);
      if (result instanceof Set) result.add(done);
      else result.push(done);
    });
    return result;
  }

  #object(value: Bag, target: Target, existing: unknown): unknown {
    if (!target.isMap) {
      const scalar = convertScalar(value, target.type);
      if (scalar !== NOT_SCALAR) return scalar;
      if (typeof value.then === 'function') {
        return Promise.resolve(value).then((data: unknown): unknown => this.run(data, { type: target.type }));
      }
    }
    const ownType = target.isMap && value instanceof Map ? undefined : classOf(value);
    const type = target.type || ownType || (existing && !target.isMap ? (existing as object).constructor : undefined);
    const plan = this.#plans.of(type);
    const hasOtherClass = ownType !== undefined && (ownType !== type || isMisnamed(value, ownType));
    const mayBeDeclared = (plan.isDeclared || hasOtherClass) && !target.isMap && this.#direction !== TO_COPY;
    const declared = mayBeDeclared ? this.#byDeclaration(value, type, ownType) : undefined;
    if (declared !== undefined) return existing ? Object.assign(existing, declared) : declared;

    const built = this.#direction === TO_COPY && !existing && !target.isMap ? builtModelOf(value) : undefined;
    if (built !== undefined) return built.construct?.(this.run(valuesOf(value, built), NO_TARGET) as object);

    const result = (existing || this.#newResult(type, target)) as Bag;
    this.#ancestors?.add(value);
    const finish = (step: Step, found: unknown): void =>
      this.#finish(step, found, value, type, target, result, existing);
    const isUsual = !existing && !target.isMap && !target.tag && !(value instanceof Map || result instanceof Map);
    const isToPlain = this.#direction === TO_PLAIN;
    const copy =
      isUsual && (!isToPlain || type === ownType) ? plan.shape(plan.ownKeys(value)).compiled(isToPlain) : undefined;
    if (copy !== undefined) {
      copy(value, result, finish);
    } else {
      for (const step of this.stepsFor(value, type, target)) {
        if (this.#takes(result, step, existing)) finish(step, this.read(value, step, target.tag));
      }
    }
    this.#ancestors?.delete(value);
    return result;
  }

  /** A class with `@Json` fields shows and takes no others, whichever function is called. */
  #byDeclaration(value: Bag, type: unknown, ownType: unknown): unknown {
    const isWriting = this.#direction === TO_PLAIN;
    const isOwn =
      isWriting &&
      (isMisnamed(value, ownType)
        ? isDeclared(prototypeOf(value))
        : ownType !== type && this.#plans.of(ownType).isDeclared);
    if (!isOwn && !this.#plans.of(type).isDeclared) return undefined;
    const { groups, version, enableCircularCheck, enableImplicitConversion } = this.#options;
    if (!isWriting) {
      this.#lastRead = value;
      const reading = this.#reading && deferringFromRoot(this.#reading, this.#root, value);
      return fromPlain(value, type as Class, reading ?? { groups, version, coerce: enableImplicitConversion });
    }
    const named = isOwn || ownType === type ? undefined : (type as Class);
    const cycles = enableCircularCheck ? 'omit' : 'error';
    return on('call', (): unknown => toPlain(value, { type: named, groups, version, cycles }), this.#options);
  }

  #newResult(type: unknown, { isMap }: Target): object {
    if (this.#direction === TO_PLAIN) return {};
    return isMap ? new Map() : type ? new (type as new () => object)() : {};
  }

  #takes(result: Bag, step: Step, existing: unknown): boolean {
    if (this.#direction === TO_PLAIN || result instanceof Map) return true;
    const isReserved = existing ? isReservedOn(Object.getPrototypeOf(result), step.to) : step.isReserved;
    return !isReserved && typeof result[step.to] !== 'function';
  }

  #finish(step: Step, found: unknown, value: Bag, type: unknown, target: Target, result: Bag, existing: unknown): void {
    const direction = this.#direction;
    let item = direction === TO_PLAIN ? this.outgoing(found, step, value) : this.#called(found, value);
    if (this.#ancestors?.has(direction === TO_PLAIN && typeof found !== 'function' ? found : item)) {
      if (direction !== TO_COPY) return;
      item = this.#transformed(item, step, value);
    } else if (direction !== TO_PLAIN && item === undefined && this.#options.exposeDefaultValues) {
      item = result[step.to];
    } else {
      const basis = direction === TO_PLAIN && typeof found !== 'function' ? found : item;
      const inner = target.isMap
        ? { type, isMap: basis instanceof Map }
        : this.targetOf(step, basis, value, type, result);
      item = this.run(item, inner, existing ? (existing as Bag)[step.from] : undefined);
      if (direction !== TO_PLAIN) item = this.#transformed(item, step, value);
    }
    if (item === undefined && !this.#options.exposeUnsetFields) return;
    if (result instanceof Map) result.set(step.to, item);
    else if (step.to !== '__proto__') (existing ? setOwn : addEntry)(result, step.to, item);
  }

  #called(found: unknown, owner: Bag): unknown {
    const isMethod = typeof found === 'function' && this.#direction !== TO_INSTANCE && !(owner instanceof Map);
    return isMethod ? found.call(owner) : found;
  }

  #transformed(initial: unknown, { transforms, property }: Step, obj: Bag): unknown {
    let value = initial;
    for (let i = 0; i < transforms.length; i++) {
      value = transforms[i]({ value, key: property, obj, type: this.#direction as number, options: this.#options });
    }
    return value;
  }

  #mappedType(owner: unknown, property: string): unknown {
    const hasIt = ({ target, properties }: TargetMap): boolean =>
      target === owner && Object.hasOwn(properties, property);
    return this.#options.targetMaps?.findLast(hasIt)?.properties[property];
  }
}
