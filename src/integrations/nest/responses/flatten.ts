// What a ClassSerializerInterceptor does with a value, with classwire's rules for the classes that have them.

import { asChosenView } from '../../../codec/api/wire-form.js';
import { masked } from '../../../codec/plain/masked.js';
import {
  hasOwnFields,
  isByFields,
  propertiesOf,
  type Standing,
  settled,
  standingIn,
  UNDECLARED,
} from '../../../codec/plain/visible.js';
import { isBareRecord } from '../../../codec/rules/collections.js';
import { addEntry, defineOwn } from '../../../codec/rules/entries.js';
import { hasFieldOf } from '../../../codec/rules/object-rule.js';
import { isDeclared } from '../../../registry/declarations/store.js';
import { prototypeOf } from '../../../registry/dispatch/rules.js';
import { viewOf } from '../../../registry/fields/view.js';
import { instantiate, modelOf } from '../../../registry/model/model.js';
import { attempt } from '../../../registry/support/attempt.js';
import { remember } from '../../../registry/support/memo.js';
import { inherits } from '../../../registry/support/prototypes.js';
import { perRevision } from '../../../registry/support/revision.js';
import { type Class, classNode, type TypeNode } from '../../../registry/types/type-node.js';
import { isPromise } from '../../../wire/text/platform.js';
import { bridgedStorage } from '../../class-transformer/bridge.js';
import { TO_INSTANCE, TO_PLAIN } from '../../class-transformer/metadata.js';
import { on } from '../../class-transformer/occasion.js';
import { classOf, isObject, type Target } from '../../class-transformer/target.js';
import { Transformation } from '../../class-transformer/transformation.js';
import type { SerializeOptions, Usual } from '../internals/serializer.js';
import { isClass, isDeclaredClass, reachedFrom, typesOf } from '../requests/classes.js';
import { someObject } from '../walk.js';
import { DEEPEST_ENVELOPE, type Exchange, replaced } from './exchange.js';
import { keepForResolvers } from './graphql-extras.js';
import { hasOwnRule } from './rules.js';

const leadToDeclared = perRevision((): WeakMap<object, boolean> => new WeakMap());

/** Whether a class is declared, or its `@Type` leads to one that is, whose rules then apply to plain rows too. */
function namesDeclared(type: unknown): boolean {
  const isDeclaredType = (node: TypeNode): boolean => node.kind === 'class' && isDeclared(node.prototype);
  const find = (): boolean =>
    reachedFrom(typesOf([type]), (node: TypeNode): boolean => !isDeclaredType(node)).some(isDeclaredType);
  return isClass(type) && remember(leadToDeclared(), type, find);
}

export function concernsClasswire(value: unknown): boolean {
  return someObject(value, (object: object): boolean => hasOwnRule(object) || namesDeclared(classOf(object)));
}

function isList(object: object, { isMap }: Target): boolean {
  return Array.isArray(object) || object instanceof Set || isMap === true;
}

function withoutPrefixed(value: unknown, prefixes: readonly string[] = []): unknown {
  if (prefixes.length === 0) return value;
  if (Array.isArray(value)) return value.map((item: unknown): unknown => withoutPrefixed(item, prefixes));
  if (!isBareRecord(value)) return value;
  const isKept = ([key]: [string, unknown]): boolean =>
    !prefixes.some((prefix: string): boolean => key.startsWith(prefix));
  const entries = Object.entries(value as object).filter(isKept);
  return Object.fromEntries(
    entries.map(([key, inner]: [string, unknown]): [string, unknown] => [key, withoutPrefixed(inner, prefixes)]),
  );
}

type TakeOver = NonNullable<Transformation['takeOver']>;

function byWireName({ excludePrefixes }: SerializeOptions, exchange: Exchange): TakeOver {
  return (object: object, target: Target): unknown => {
    const { type, tag } = target;
    const named =
      isDeclaredClass(type) && !isList(object, target) && !inherits(object, type.prototype) ? type : undefined;
    if ((named === undefined && !hasOwnRule(object)) || isPromise(object)) return undefined;
    const plain = withoutPrefixed(exchange.plain(object, named), excludePrefixes);
    return asChosenView(tag?.value !== undefined && isObject(plain) ? { ...plain, [tag.key]: tag.value } : plain);
  };
}

/** Hands a class with no `@Json`, and what no type describes, back to class-transformer's rules. */
function byProperties(
  object: object,
  at: Standing,
  options: SerializeOptions,
  exchange: Exchange,
  others?: Transformation,
): unknown {
  const { enableCircularCheck, excludePrefixes = [] } = options;
  const takeOver = (inner: object, standing: Standing): unknown => {
    const { type } = standing;
    if (isByFields(standing) || (type.kind !== 'class' && type.kind !== 'any')) return undefined;
    return others?.run(inner, { type: type.kind === 'class' ? type.prototype.constructor : undefined });
  };
  const finish = (copy: Record<string, unknown>, original: object, standing: Standing): void => {
    if (!isByFields(standing)) return;
    const model = modelOf(standing.type);
    const entries = Object.entries(copy);
    for (const [property] of entries) delete copy[property];
    for (const [property, value] of entries) {
      const name = bridgedStorage()?.findExposeMetadata(model.prototype.constructor, property)?.options?.name;
      if (!excludePrefixes.some((prefix: string): boolean => property.startsWith(prefix)))
        addEntry(copy, name ?? property, value);
    }
    asChosenView(copy);
    if (exchange.origin.transport === 'graphql')
      keepForResolvers(copy, original, (property: string): boolean => !propertiesOf(model).has(property));
  };
  const masking = { view: viewOf(exchange.options), omitsCycles: enableCircularCheck, takeOver, finish };
  return on('call', (): unknown => masked(object, at, masking), options);
}

function unbound(type: unknown): Standing {
  return isDeclaredClass(type) ? standingIn(type) : UNDECLARED;
}

/** As `instanceToPlain`. */
export function flattened(value: unknown, options: SerializeOptions, exchange: Exchange, rootType?: Class): unknown {
  const storage = bridgedStorage();
  const { isByProperty } = exchange.origin;
  if (storage === undefined) {
    return isByProperty
      ? byProperties(value as object, unbound(rootType), options, exchange)
      : asChosenView(exchange.plain(value, undefined));
  }
  const transformation = new Transformation(storage, TO_PLAIN, options);
  const byPropertyName: TakeOver = (object: object, target: Target): unknown =>
    hasOwnFields(object) || (isDeclaredClass(target.type) && !isList(object, target) && !isPromise(object))
      ? byProperties(object, unbound(target.type), options, exchange, transformation)
      : undefined;
  transformation.takeOver = isByProperty ? byPropertyName : byWireName(options, exchange);
  return transformation.run(value, { type: rootType });
}

/** The interceptor makes an instance of a row, so that it has the getters and the defaults of its type. */
function rowAsInstance(row: unknown, type: Class): unknown {
  if (!isBareRecord(row)) return row;
  const at = settled(unbound(type), row as object);
  if (at === undefined || !isByFields(at)) return row;
  const model = modelOf(classNode(at.type.prototype));
  if (!hasFieldOf(row as object, classNode(model.prototype))) return row;
  // What `construct` builds cannot be filled, and that function is promised checked values.
  const make = (): object => (model.construct === undefined ? instantiate(model) : Object.create(model.prototype));
  const instance = attempt(make);
  if (instance === undefined) return row;
  for (const [key, value] of Object.entries(row as object)) {
    if (key !== 'constructor') defineOwn(instance, key, value);
  }
  return instance;
}

/** As `plainToInstance`, for the `type` of the options. It goes by property names, and so sees only what a declared class shows. */
function asInstance(value: object, options: SerializeOptions, exchange: Exchange): unknown {
  const { type } = options;
  const storage = bridgedStorage();
  if (type === undefined || storage === undefined || inherits(value, type.prototype)) return value;
  const transformation = new Transformation(storage, TO_INSTANCE, options);
  transformation.takeOver = (object: object, target: Target): unknown => {
    if (isList(object, target)) return undefined;
    if (isDeclaredClass(target.type)) return rowAsInstance(object, target.type);
    if (target.type === undefined && hasOwnRule(object)) return object;
    if (!hasOwnFields(object)) return undefined;
    // An instance inside keeps its class, and so its wire names, unless a declared type cuts it down.
    const takeOver = (inner: object, { type: at }: Standing): unknown =>
      inner !== object && at === classNode(prototypeOf(inner)) ? inner : undefined;
    return transformation.run(masked(object, UNDECLARED, { view: viewOf(exchange.options), takeOver }), target);
  };
  return transformation.run(value, { type });
}

export function serialized(value: object, options: SerializeOptions, exchange: Exchange): unknown {
  const { type } = options;
  return flattened(asInstance(value, options, exchange), options, exchange, isDeclaredClass(type) ? type : undefined);
}

/** The type describes the handler's result, and not an envelope or an event around it. */
function underType(
  value: Record<string, unknown>,
  type: Class,
  options: SerializeOptions,
  exchange: Exchange,
): unknown {
  const { excludePrefixes } = options;
  const typed = (found: unknown): unknown =>
    Array.isArray(found)
      ? found.map(typed)
      : asChosenView(withoutPrefixed(exchange.plain(rowAsInstance(found, type), type), excludePrefixes));
  const { result, origin } = exchange;
  const content = origin.sendsEvents && isObject(result) ? result.data : result;
  if (origin.sendsEvents && !isObject(content)) return value;
  const envelope =
    isObject(content) && value !== content ? replaced(value, content, typed, DEEPEST_ENVELOPE) : undefined;
  // An item of a list may lead back to that list.
  if (envelope === undefined || (Array.isArray(content) && content.includes(value))) return typed(value);
  return flattened(envelope, options, exchange);
}

export function flatten(value: unknown, options: SerializeOptions, exchange: Exchange, usual: Usual): unknown {
  const { type } = options;
  const { isByProperty } = exchange.origin;
  exchange.adopt(options);
  // The route's own type has the last word, and is applied to the values as they are.
  if (exchange.options.type !== undefined && !isByProperty) return value;
  if (!isObject(value)) return usual(value);
  if (isDeclaredClass(type) && !isByProperty) return underType(value, type, options, exchange);
  return namesDeclared(type) || concernsClasswire(value) ? serialized(value, options, exchange) : usual(value);
}
