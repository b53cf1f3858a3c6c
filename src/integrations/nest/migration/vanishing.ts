// Finds properties that a class documents or validates, and that its replies no longer have since it, a base or a
// subclass got `@Json`.
import { hasOwnToJSON } from '../../../codec/api/to-json.js';
import { className } from '../../../registry/declarations/instances.js';
import { type Member, membersOf } from '../../../registry/declarations/members.js';
import { emittedType, isDeclared, type Level, levelsOf } from '../../../registry/declarations/store.js';
import { writeRuleOf } from '../../../registry/dispatch/rules.js';
import { prototypeChain } from '../../../registry/support/prototypes.js';
import type { Class } from '../../../registry/types/type-node.js';
import { bridgedStorage } from '../../class-transformer/bridge.js';
import { decoratedProperties, TO_INSTANCE, TO_PLAIN } from '../../class-transformer/metadata.js';
import * as swagger from '../../swagger/metadata.js';
import type { Handler } from '../internals/handlers.js';
import { validatedProperties } from '../internals/optional-peers.js';
import { isClass, nestedTypes } from '../requests/classes.js';

export function vanishingProblems(prototype: object): string[] {
  const levels = levelsOf(prototype);
  const takesAll = levels.findLast(({ options }: Level): unknown => options.fields)?.options.fields === 'all';
  if (!isDeclared(prototype) || takesAll) return [];
  const type = prototype.constructor;
  const storage = bridgedStorage();
  const settled = new Set<unknown>([
    ...membersOf(prototype, levels).map(({ property }: Member): unknown => property),
    ...(storage?.getExposedProperties(type, TO_INSTANCE) ?? []),
    ...(storage?.getExposedProperties(type, TO_PLAIN) ?? []),
    ...(storage?.getExcludedProperties(type, TO_PLAIN) ?? []),
  ]);
  // The compiler plugin lists every property, so in a class with @Json it says nothing of what was meant to be sent.
  const unmigrated = prototypeChain(prototype).filter(
    (link: object): boolean => !levels.some((level: Level): boolean => level.prototype === link),
  );
  const known = new Set([
    ...swagger.documentedProperties(prototype),
    ...unmigrated.flatMap((link: object): string[] => Object.keys(swagger.pluginFactoryOf(link.constructor)?.() ?? {})),
    ...decoratedProperties(storage, type),
    ...validatedProperties(type),
  ]);
  const lost = [...known].filter((property: string): boolean => !settled.has(property));
  if (lost.length === 0) return [];
  const homeOf = (property: string): object =>
    prototypeChain(prototype).find((link: object): boolean => Reflect.getOwnMetadataKeys(link, property).length > 0) ??
    prototype;
  const names = lost.map((property: string): string => `${className(homeOf(property))}.${property}`).join(', ');
  return [
    `${className(prototype)} has @Json fields, of its own or from a base, so its requests and responses leave out ${names}. ` +
      "Add @Json() to send such a property, or @Json('-') to hide it.",
  ];
}

/** Declared fields come before a `toJSON`, which may have hidden or masked some of them. */
export function toJSONProblems(prototype: object): string[] {
  const isSettled = levelsOf(prototype).some(({ options }: Level): boolean => options.toJSON !== undefined);
  const home = prototypeChain(prototype).find(hasOwnToJSON);
  if (writeRuleOf(prototype).kind !== 'fields' || isSettled || home === undefined) return [];
  return [
    `Responses no longer call ${className(home)}.toJSON for a class with @Json fields. Say with @Json what it hides or ` +
      'adds, and then remove it, or set the class option toJSON.',
  ];
}

function classesInside(type: Class): unknown[] {
  const documented = swagger
    .documentedProperties(type.prototype)
    .flatMap((property: string): unknown[] => [
      swagger.innermostType(swagger.notesOn(type.prototype, property)?.type),
      emittedType(type.prototype, property),
    ]);
  const nested = nestedTypes(type).map(([, inner]: [string, unknown]): unknown => inner);
  return [...documented, ...nested];
}

/** The classes that the handlers are known to give, by their signatures and by Swagger's decorators. */
export function replyClassesOf(handlers: readonly Handler[]): Class[] {
  const named = ({ owner, name, method }: Handler): unknown[] => [
    Reflect.getMetadata('design:returntype', owner.prototype, name),
    ...[owner, method].flatMap((target: object): unknown[] => [
      ...Object.values<swagger.Notes>(Reflect.getMetadata(swagger.RESPONSES, target) ?? {}).map(
        ({ type }: swagger.Notes): unknown => swagger.innermostType(type),
      ),
      ...(Reflect.getMetadata(swagger.EXTRA_MODELS, target) ?? []),
    ]),
  ];
  const found = new Set(handlers.flatMap(named).filter(isClass));
  for (const type of found) for (const inner of classesInside(type).filter(isClass)) found.add(inner);
  return [...found];
}
