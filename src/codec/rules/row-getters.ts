// A row, or an ORM's document, stands for an instance but lacks its getters. They are run on the row. A result counts
// only if the row has all that the getter has asked for, so no default and no `undefined` ends up in it.

import { blame } from '../../errors/trail.js';
import { type Member, membersOf } from '../../registry/declarations/members.js';
import { isDeclared, levelsOf } from '../../registry/declarations/store.js';
import { hookOf } from '../../registry/dispatch/extensions.js';
import { prototypeOf } from '../../registry/dispatch/rules.js';
import { type FieldModel, outermostField, type Source } from '../../registry/fields/field-model.js';
import { modelOf } from '../../registry/model/model.js';
import { remember } from '../../registry/support/memo.js';
import { inherits } from '../../registry/support/prototypes.js';
import { perRevision } from '../../registry/support/revision.js';
import { type ClassNode, type TypeNode, withoutNull } from '../../registry/types/type-node.js';
import { isExactNumber, isIntegerLiteral } from '../../wire/numbers/number-literal.js';

/** What a getter has asked of the row, and of the rows inside it. */
interface Asked {
  hasFound: boolean;
  hasMissed: boolean;
}

const guardedByClass = perRevision((): WeakMap<object, ReadonlySet<PropertyKey>> => new WeakMap());

function findGuarded(prototype: object): ReadonlySet<PropertyKey> {
  const isGuarded = ({ hidden, options: { writeOnly, groups, since, until } }: Member): boolean =>
    hidden || writeOnly === true || (groups ?? since ?? until) !== undefined;
  const guarded = membersOf(prototype, levelsOf(prototype)).filter(isGuarded);
  return new Set(guarded.map(({ property }: Member): PropertyKey => property));
}

interface Shape {
  /** An instance with no values, for the class's methods and getters. */
  readonly empty: object;
  readonly types: ReadonlyMap<PropertyKey, TypeNode>;
}

const shapes = perRevision((): WeakMap<ClassNode, Shape> => new WeakMap());

function findShape(type: ClassNode): Shape {
  const fields = modelOf(type).fields.map(outermostField);
  const types = new Map(fields.map((field: FieldModel): [PropertyKey, TypeNode] => [field.property, field.type]));
  return { empty: Object.create(type.prototype), types };
}

/** A row's value as an instance would hold it. Drivers give some numbers as text, which a sum would join. */
function asDeclared(value: unknown, declared: TypeNode | undefined, asked: Asked): unknown {
  const type = declared && withoutNull(declared);
  if (type?.kind === 'number' && typeof value === 'string') return isExactNumber(value) ? Number(value) : value;
  if (type?.kind === 'bigint' && typeof value === 'string') return isIntegerLiteral(value) ? BigInt(value) : value;
  if (type?.kind === 'list' && Array.isArray(value))
    return Array.from(value, (item: unknown): unknown => asDeclared(item, type.item, asked));
  if (type?.kind !== 'class' || typeof value !== 'object' || value === null) return value;
  return isDeclared(type.prototype) && !inherits(value, type.prototype) ? asInstance(value, type, asked) : value;
}

/** What a getter assigns does not reach the row, and what the row's own class guards is missing. */
class RowAccess implements ProxyHandler<object> {
  readonly #row: Record<PropertyKey, unknown>;
  readonly #types: Shape['types'];
  readonly #guarded: ReadonlySet<PropertyKey>;
  readonly #asked: Asked;
  #assigned: Map<PropertyKey, unknown> | undefined;

  constructor(row: object, { types }: Shape, asked: Asked) {
    this.#row = row as Record<PropertyKey, unknown>;
    this.#types = types;
    this.#guarded = remember(guardedByClass(), prototypeOf(row), findGuarded);
    this.#asked = asked;
  }

  get(empty: object, key: PropertyKey, self: object): unknown {
    if (this.#assigned?.has(key)) return this.#assigned.get(key);
    const isInRow = key in this.#row && !(key in Object.prototype);
    if (this.#guarded.has(key) || !(isInRow || key in empty)) {
      this.#asked.hasMissed ||= typeof key === 'string';
      return undefined;
    }
    if (!isInRow) return Reflect.get(empty, key, self);
    this.#asked.hasFound = true;
    return asDeclared(this.#row[key], this.#types.get(key), this.#asked);
  }

  set(_: object, key: PropertyKey, value: unknown): boolean {
    this.#assigned = (this.#assigned ?? new Map()).set(key, value);
    return true;
  }

  /** The getter wants to list the properties, and the row may have others than an instance. */
  ownKeys(): string[] {
    this.#asked.hasMissed = true;
    return [];
  }

  /** The empty instance serves all rows, so a getter that caches its result this way must not reach it. */
  defineProperty(_: object, key: PropertyKey, { value }: PropertyDescriptor): boolean {
    return this.set(_, key, value);
  }
}

/** The row as `this`. */
function asInstance(row: object, type: ClassNode, asked: Asked): object {
  const shape = remember(shapes(), type, findShape);
  return new Proxy(shape.empty, new RowAccess(row, shape, asked));
}

type Fallback = (object: object) => unknown;

/** A getter with a setter mostly fronts a value of its own. It only counts where it has read those of the row. */
function rowGetter({ name, owner, compute, canSet }: Source, { label, declaredOn }: FieldModel): Fallback | undefined {
  if (compute === undefined) return undefined;
  let isPrivate = false;
  return (row: object): unknown => {
    if (isPrivate || name in row || inherits(row, declaredOn as object)) return undefined;
    const asked: Asked = { hasFound: false, hasMissed: false };
    try {
      const value = compute(asInstance(row, owner, asked));
      return asked.hasMissed || (canSet && !asked.hasFound) ? undefined : value;
    } catch (error) {
      // A private member fails in the same way for each row, and errors are slow.
      isPrivate = canSet && !asked.hasFound && !asked.hasMissed;
      if (canSet || asked.hasMissed) return undefined;
      throw blame(`The row has no value for the getter ${label}, and running that on the row`, error);
    }
  };
}

function findFallback(field: FieldModel): Fallback | null {
  const { source } = field;
  if (source === undefined) return null;
  const [computed, unlisted] = [rowGetter(source, field), hookOf('unlisted')];
  if (unlisted === undefined) return computed ?? null;
  return (object: object): unknown => {
    const value = unlisted(object, source.name);
    return value === undefined ? computed?.(object) : value;
  };
}

const fallbacks = new WeakMap<FieldModel, Fallback | null>();

/** For writing, where a field's access gives nothing: the value of a row's getter, or one that an ORM keeps aside. */
export function fallbackOf(field: FieldModel): Fallback | null {
  return remember(fallbacks, field, findFallback);
}

/** The value to write for a field, from the object that has its property. */
export function shownValue(field: FieldModel, owner: object): unknown {
  const value = field.access.get(owner);
  return value === undefined ? fallbackOf(field)?.(owner) : value;
}
