// Whether the decorators of a class with no `@Json` have a say in a server's reply.
import type { TransformMetadata } from 'class-transformer';
import { Trie } from '../../registry/support/memo.js';
import { perRevision } from '../../registry/support/revision.js';
import { decoratedProperties, lineageOf, type Storage, TO_PLAIN } from './metadata.js';
import type { Occasion, Replying } from './occasion.js';

export function transformsInReplies(storage: Storage, type: unknown, property: string, replying: Replying): boolean {
  const entries = storage.findTransformMetadatas(type, property, TO_PLAIN);
  return entries.some((entry: TransformMetadata): boolean => replying.runs(entry, type));
}

function findRules(storage: Storage, type: object, replying: Replying): boolean {
  const choosesKeys = (link: object): unknown =>
    storage._exposeMetadatas.has(link) || storage._excludeMetadatas.has(link);
  const transforms = (property: string): boolean => transformsInReplies(storage, type, property, replying);
  return lineageOf(type).some(choosesKeys) || decoratedProperties(storage, type).some(transforms);
}

const known = perRevision((): Trie<boolean> => new Trie());

/** Such a class is written as `JSON.stringify` writes it. `@Type` alone is no rule for replies. */
export function isLeftAlone(storage: Storage, type: object, occasion: Occasion): boolean {
  if (typeof occasion === 'string') return false;
  if (occasion.isBare) return true;
  const entry = known().child(occasion).child(type);
  entry.value ??= !findRules(storage, type, occasion);
  return entry.value;
}
