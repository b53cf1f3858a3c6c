// What class-transformer's decorators have recorded. The storage is handed in, since the package is optional.
import type { ExcludeMetadata, ExposeMetadata, TransformMetadata, TypeMetadata } from 'class-transformer';
import { DefinitionError } from '../../errors/errors.js';
import { invalidate } from '../../registry/support/revision.js';

/** The values of class-transformer's `TransformationType`. */
export const TO_INSTANCE = 0;
export const TO_PLAIN = 1;
export const TO_COPY = 2;
export type Direction = typeof TO_INSTANCE | typeof TO_PLAIN | typeof TO_COPY;

/** By class, and then by property, where `undefined` stands for the class itself. */
export type Table<T> = Map<unknown, Map<string | undefined, T>>;

export interface Storage {
  readonly _typeMetadatas: Table<TypeMetadata>;
  readonly _transformMetadatas: Table<TransformMetadata[]>;
  readonly _exposeMetadatas: Table<ExposeMetadata>;
  readonly _excludeMetadatas: Table<ExcludeMetadata>;
  /** The bases that the methods below search. After a mixin, they may not be those of `lineageOf`. */
  getAncestors(type: unknown): unknown[];
  getStrategy(type: unknown): 'excludeAll' | 'exposeAll' | 'none';
  getExposedProperties(type: unknown, direction: Direction): string[];
  getExcludedProperties(type: unknown, direction: Direction): string[];
  findExposeMetadata(type: unknown, property: string): ExposeMetadata | undefined;
  findExposeMetadataByCustomName(type: unknown, name: string): ExposeMetadata | undefined;
  findTypeMetadata(type: unknown, property: string): TypeMetadata | undefined;
  findTransformMetadatas(type: unknown, property: string, direction: Direction): TransformMetadata[];
}

export const TABLES = ['_typeMetadatas', '_transformMetadatas', '_exposeMetadatas', '_excludeMetadatas'] as const;

export function tablesOf(storage: Storage): Table<unknown>[] {
  return TABLES.map((name: (typeof TABLES)[number]): Table<unknown> => storage[name]);
}

/** The storage that a real decorator writes to. With another one, no `@Exclude` would be seen. */
export function storageBehind(
  Expose: typeof import('class-transformer').Expose,
  candidates: readonly Storage[],
): Storage {
  class Probe {}
  Expose()(Probe, undefined as never);
  const found = candidates.find((candidate: Storage): boolean => candidate._exposeMetadatas.delete(Probe));
  if (found !== undefined) return found;
  throw new DefinitionError(
    "The metadata of class-transformer's decorators was not found. Install one copy of 0.5.1. If a bundle leaves " +
      'class-transformer out, it has to leave out class-transformer/* too.',
  );
}

const consulted = new WeakSet<object>();

/** The class and its bases, the nearest first. */
export function lineageOf(type: unknown): object[] {
  if (typeof type !== 'function' || type.prototype === undefined) return [];
  consulted.add(type);
  return [type, ...lineageOf(Object.getPrototypeOf(type))];
}

/** What any of the four decorators stands on: a property, or `undefined` for the class itself. */
export function decoratedPlaces(storage: Storage, type: unknown): Set<string | undefined> {
  const keysIn = (link: object): (string | undefined)[] =>
    tablesOf(storage).flatMap((table: Table<unknown>): (string | undefined)[] => [...(table.get(link)?.keys() ?? [])]);
  return new Set(lineageOf(type).reverse().flatMap(keysIn));
}

export function decoratedProperties(storage: Storage | undefined, type: unknown): string[] {
  const places = storage === undefined ? [] : [...decoratedPlaces(storage, type)];
  return places.filter((place: string | undefined): place is string => place !== undefined);
}

const CHANGES = ['addTypeMetadata', 'addTransformMetadata', 'addExposeMetadata', 'addExcludeMetadata', 'clear'];

/** Drops compiled code when a class that is in use gets another decorator. */
export function watchStorage(storage: Storage): void {
  for (const name of CHANGES) {
    const change = Reflect.get(storage, name) as (entry?: { target: object }) => void;
    Reflect.set(storage, name, (entry?: { target: object }): void => {
      change.call(storage, entry);
      if (entry === undefined || consulted.has(entry.target)) invalidate();
    });
  }
}
