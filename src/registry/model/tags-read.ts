// The tags that instances were read under, where neither a field nor their class says so.
import { Notes } from '../support/notes.js';
import type { Tag } from '../types/type-node.js';

const tagsRead = new Notes<readonly Tag[]>();

export function noteTag(instance: object, tag: Tag): void {
  const others = tagsRead.get(instance)?.filter(({ key }: Tag): boolean => key !== tag.key) ?? [];
  tagsRead.set(instance, [tag, ...others]);
}

export function tagRead(instance: object, key: string): Tag | undefined {
  return tagsRead.get(instance)?.find((tag: Tag): boolean => tag.key === key);
}

export function allTagsRead(instance: object): readonly Tag[] {
  return tagsRead.get(instance) ?? [];
}

export function copyTags(instance: object, copy: object): void {
  const tags = tagsRead.get(instance);
  if (tags !== undefined) tagsRead.set(copy, tags);
}
