// Finds classes with no `@Json` whose decorators did nothing on a route without ClassSerializerInterceptor, and now do.

import { descriptorOf } from '../../../registry/support/prototypes.js';
import type { Class } from '../../../registry/types/type-node.js';
import { decoratedProperties, type Storage, TO_PLAIN, tablesOf } from '../../class-transformer/metadata.js';
import { type Replying, transformsInReplies } from '../../class-transformer/occasion.js';
import { isClass, isDeclaredClass, nestedTypes } from '../requests/classes.js';

export function decoratedClasses(storage: Storage): Class[] {
  return [...new Set(tablesOf(storage).flatMap((table: Map<unknown, unknown>): unknown[] => [...table.keys()]))].filter(
    isClass,
  );
}

function changesReplies(storage: Storage, type: Class, replying: Replying): boolean {
  const changes = (property: string): boolean => {
    const { name, groups } = storage.findExposeMetadata(type, property)?.options ?? {};
    const isExposed = storage.getExposedProperties(type, TO_PLAIN).includes(property);
    const isComputed = isExposed && descriptorOf(type.prototype, property) !== undefined;
    return (
      isComputed ||
      (name ?? property) !== property ||
      Boolean(groups?.length) ||
      transformsInReplies(storage, type, property, replying)
    );
  };
  const excludes = storage.getExcludedProperties(type, TO_PLAIN).length > 0;
  return excludes || decoratedProperties(storage, type).some(changes) || storage.getStrategy(type) === 'excludeAll';
}

/** `label` names a handler that has no such interceptor. */
export function legacyReplyProblems(storage: Storage, label: string, replying: Replying): string[] {
  const names = decoratedClasses(storage)
    .filter((type: Class): boolean => !isDeclaredClass(type as unknown) && changesReplies(storage, type, replying))
    .map(({ name }: Class): string => name);
  if (names.length === 0) return [];
  return [
    `Responses now follow the class-transformer decorators of ${[...new Set(names)].join(', ')}, also where no ` +
      `ClassSerializerInterceptor runs, as in ${label}. Pass classTransformer: false to JsonModule to leave these ` +
      'classes as they were, or true to accept this.',
  ];
}

/** For a class that no request is read into, in an application that has a handler with no such interceptor. */
export function plainRowProblems(type: Class, replying: Replying): string[] {
  if (isDeclaredClass(type as unknown) || replying.isRequestClass(type)) return [];
  return nestedTypes(type).flatMap(([property, nested]: [string, unknown]): string[] =>
    isDeclaredClass(nested)
      ? [
          `${type.name} has no @Json, so without a ClassSerializerInterceptor a plain row in its ${property} is sent whole, and not as a ${nested.name}. Give its fields @Json.`,
        ]
      : [],
  );
}
