// Copies class-transformer's decorators to a mapped type.

import type { TransformMetadata } from 'class-transformer';
import { remember } from '../../registry/support/memo.js';
import { link } from '../class-transformer/link.js';
import { decoratedPlaces, lineageOf, type Storage, type Table } from '../class-transformer/metadata.js';
import { type Decoration, decorationOfBoth, exclusionOfBoth } from './clashes.js';
import { installedStorage } from './installed.js';
import type { Source } from './state.js';

/** A subclass's decorator replaces that of its base, except that transforms and exclusions add up. */
function decorationOf(storage: Storage, type: object, property: string | undefined): Decoration {
  const lineage = lineageOf(type);
  const all = <T>(table: Table<T>, links: readonly object[] = lineage): T[] =>
    links.flatMap((base: object): T | [] => table.get(base)?.get(property) ?? []) as T[];
  const hasStrategy = (base: object): boolean => storage.getStrategy(base) !== 'none';
  const links = property === undefined ? lineage.filter(hasStrategy).slice(0, 1) : lineage;
  const transforms = all(storage._transformMetadatas).flat() as TransformMetadata[];
  const exclusions = all(storage._excludeMetadatas, links);
  return {
    type: all(storage._typeMetadatas)[0],
    transforms: transforms.length > 0 ? transforms : undefined,
    expose: all(storage._exposeMetadatas, links)[0],
    exclude: exclusions.length > 0 ? exclusions.reduce(exclusionOfBoth) : undefined,
  };
}

function copyIn(storage: Storage, sources: readonly Source[]): void {
  const decorations = new Map<string | undefined, Decoration>();
  for (const { from, keeps, fields } of sources) {
    for (const property of decoratedPlaces(storage, from.constructor)) {
      if (property !== undefined) fields.add(property);
      if (property !== undefined && !keeps(property)) continue;
      const [earlier, own] = [decorations.get(property), decorationOf(storage, from.constructor, property)];
      decorations.set(property, earlier === undefined ? own : decorationOfBoth(earlier, own));
    }
  }
  const target = sources[0].to.constructor;
  const retarget = (entry: unknown): unknown =>
    Array.isArray(entry) ? entry.map(retarget) : { ...(entry as object), target };
  const tables: Record<keyof Decoration, Table<unknown>> = {
    type: storage._typeMetadatas,
    transforms: storage._transformMetadatas,
    expose: storage._exposeMetadatas,
    exclude: storage._excludeMetadatas,
  };
  for (const [property, decoration] of decorations) {
    for (const [sort, entry] of Object.entries(decoration) as [keyof Decoration, unknown][]) {
      if (entry === undefined) continue;
      const own = remember(tables[sort], target, (): Map<string | undefined, unknown> => new Map());
      own.set(property, retarget(entry));
    }
  }
}

/** A shared package may be loaded before the entry that finds the storage in use. The copy is then made again. */
export function copyTransformation(sources: readonly Source[]): void {
  link.load?.();
  const storage = link.storage ?? installedStorage();
  if (storage !== undefined) copyIn(storage, sources);
  if (link.storage === undefined) link.waiting.push((inUse: Storage): void => copyIn(inUse, sources));
}
