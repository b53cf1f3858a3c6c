// Whether the decorators of a class with no `@Json` have a say in a server's reply.
import type { TransformMetadata } from 'class-transformer';
import { remember } from '../../registry/memo.js';
import { perRevision } from '../../registry/revision.js';
import { decoratedProperties, lineageOf, type Storage, TO_PLAIN } from './metadata.js';
import { isForRequests, type Occasion } from './occasion.js';

export function transformsInReplies(storage: Storage, type: unknown, property: string | undefined): boolean {
  const entries = property === undefined ? [] : storage.findTransformMetadatas(type, property, TO_PLAIN);
  return entries.some((entry: TransformMetadata): boolean => !isForRequests(entry, type));
}

function findRules(storage: Storage, type: object): boolean {
  const choosesKeys = (link: object): unknown =>
    storage._exposeMetadatas.has(link) || storage._excludeMetadatas.has(link);
  const transforms = (property: string | undefined): boolean => transformsInReplies(storage, type, property);
  return lineageOf(type).some(choosesKeys) || [...decoratedProperties(storage, type)].some(transforms);
}

const known = perRevision((): WeakMap<object, boolean> => new WeakMap());

/** Such a class is written as `JSON.stringify` writes it. `@Type` alone is no rule for replies. */
export function isLeftAlone(storage: Storage, type: object, occasion: Occasion): boolean {
  if (occasion !== 'reply') return occasion === 'bareReply';
  return !remember(known(), type, (): boolean => findRules(storage, type));
}
