// A row, or an ORM's document, stands for an instance but lacks its getters. They are run on the row. A result counts
// only if the row has all that the getter has asked for, so no default and no `undefined` ends up in it.

import { blame } from '../../errors/trail.js';
import { isDeclared, levelsOf } from '../../registry/declarations.js';
import { hookOf } from '../../registry/extensions.js';
import { type FieldModel, outermostField, type Source } from '../../registry/field-model.js';
import { inherits, type Member, membersOf } from '../../registry/members.js';
import { remember } from '../../registry/memo.js';
import { modelOf } from '../../registry/model.js';
import { perRevision } from '../../registry/revision.js';
import { prototypeOf } from '../../registry/rules.js';
import { type ClassNode, type TypeNode, withoutNull } from '../../registry/type-node.js';
import { isIntegerLiteral, isNumberLiteral, survivesDouble } from '../../wire/numbers/number-literal.js';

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

const typesByClass = perRevision((): WeakMap<ClassNode, ReadonlyMap<PropertyKey, TypeNode>> => new WeakMap());

function findTypes(type: ClassNode): ReadonlyMap<PropertyKey, TypeNode> {
  const fields = modelOf(type).fields.map(outermostField);
  return new Map(fields.map((field: FieldModel): [PropertyKey, TypeNode] => [field.property, field.type]));
}

/** A row's value as an instance would hold it. Drivers give some numbers as text, which a sum would join. */
function asDeclared(value: unknown, declared: TypeNode | undefined, asked: Asked): unknown {
  const type = declared && withoutNull(declared);
  if (type?.kind === 'number' && typeof value === 'string')
    return isNumberLiteral(value) && survivesDouble(value) ? Number(value) : value;
  if (type?.kind === 'bigint' && typeof value === 'string') return isIntegerLiteral(value) ? BigInt(value) : value;
  if (type?.kind === 'list' && Array.isArray(value))
    return Array.from(value, (item: unknown): unknown => asDeclared(item, type.item, asked));
  if (type?.kind !== 'class' || typeof value !== 'object' || value === null) return value;
  return isDeclared(type.prototype) && !inherits(value, type.prototype) ? asInstance(value, type, asked) : value;
}

/** The row as `this`. What a getter assigns does not reach the row, and what the row's own class guards is missing. */
function asInstance(row: object, type: ClassNode, asked: Asked): object {
  const guarded = remember(guardedByClass(), prototypeOf(row), findGuarded);
  const assigned: Record<PropertyKey, unknown> = Object.create(null);
  return new Proxy(Object.create(type.prototype), {
    get(instance: object, key: PropertyKey, self: object): unknown {
      if (key in assigned) return assigned[key];
      if (guarded.has(key) || (!(key in row) && !(key in instance))) {
        asked.hasMissed ||= typeof key === 'string';
        return undefined;
      }
      if (!(key in row) || key in Object.prototype) return Reflect.get(instance, key, self);
      asked.hasFound = true;
      return asDeclared(Reflect.get(row, key), remember(typesByClass(), type, findTypes).get(key), asked);
    },
    set: (_: object, key: PropertyKey, value: unknown): boolean => Reflect.set(assigned, key, value),
    // The getter wants to list the properties, and the row may have others than an instance.
    ownKeys(): string[] {
      asked.hasMissed = true;
      return [];
    },
  });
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
