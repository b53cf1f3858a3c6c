// Classes that carry their own tags. One with a `tagKey` stands for the union of the subclasses that have a `tag`.
import { DefinitionError } from '../../errors/errors.js';
import { className } from '../declarations/instances.js';
import { levelsOf } from '../declarations/store.js';
import { remember } from '../support/memo.js';
import { prototypeChain } from '../support/prototypes.js';
import { invalidate, perRevision } from '../support/revision.js';
import { classNode, type Tag, type TypeNode, type Variant } from '../types/type-node.js';
import { tagged, unionOf } from '../types/unions.js';

/** By prototype: those of the subclasses with a tag, at any depth. Nothing else may refer to such a class. */
const subclasses = new WeakMap<object, Set<object>>();

/** The classes that something may have been compiled for. */
const resolved = new WeakSet<object>();

export function registerSubclass(prototype: object): void {
  for (const base of prototypeChain(prototype).slice(1, -1)) {
    remember(subclasses, base, (): Set<object> => new Set()).add(prototype);
    if (resolved.has(base)) invalidate();
  }
}

interface Lineage {
  /** The key that tells the subclasses apart. */
  readonly key?: string;
  /** The class's tags, inherited ones too, by their keys. */
  readonly tags: ReadonlyMap<string, Tag>;
  /** The last tag that was declared. */
  readonly last?: Tag;
}

/** A class with both options gives its tag to the key of its base, if that has one. */
function lineageOf(prototype: object): Lineage {
  const tags = new Map<string, Tag>();
  let key: string | undefined;
  let last: Tag | undefined;
  for (const { options } of levelsOf(prototype)) {
    const { tag: literal, tagKey } = options;
    const keyOfTag = key ?? tagKey;
    if (literal !== undefined && keyOfTag !== undefined) {
      last = { key: keyOfTag, value: String(literal), literal };
      tags.set(keyOfTag, last);
    }
    key = tagKey ?? key;
  }
  return { key, tags, last };
}

const ownTags = perRevision((): WeakMap<object, readonly Tag[]> => new WeakMap());

function findOwnTags(prototype: object): Tag[] {
  return [...lineageOf(prototype).tags.values()].reverse();
}

/** The innermost comes first. */
export function ownTagsOf(prototype: object): readonly Tag[] {
  return remember(ownTags(), prototype, findOwnTags);
}

/** A later class with the same name and tag replaces the earlier, as hot reloading needs. */
function taggedBelow(prototype: object, key: string): [object, Lineage][] {
  const identityOf = ([subclass, { last }]: [object, Lineage]): unknown =>
    subclass.constructor.name ? JSON.stringify([subclass.constructor.name, last?.value]) : subclass;
  const all = [...(subclasses.get(prototype) ?? [])]
    .map((subclass: object): [object, Lineage] => [subclass, lineageOf(subclass)])
    .filter(([, { last }]: [object, Lineage]): boolean => last?.key === key);
  return [
    ...new Map(all.map((one: [object, Lineage]): [unknown, [object, Lineage]] => [identityOf(one), one])).values(),
  ];
}

/** A class with no subclass is its own member, so that schemas describe it once. */
function memberFor(prototype: object, lineage: Lineage, args: readonly TypeNode[]): Variant {
  const tag = lineage.last as Tag;
  if (lineage.key !== tag.key) return nodeOfClass(prototype, args);
  const type = classNode(prototype, args);
  return taggedBelow(prototype, tag.key).length === 0 ? type : tagged(type, tag);
}

/** What a class means as a type: itself, or the union of itself and its subclasses. */
export function nodeOfClass(prototype: object, args: readonly TypeNode[] = []): Variant {
  const base = classNode(prototype, args);
  const { key, tags } = lineageOf(prototype);
  if (key === undefined) return base;
  resolved.add(prototype);
  const [own, below] = [tags.get(key), taggedBelow(prototype, key)];
  if (own !== undefined && below.length === 0) return base;
  const members = new Map<string, Variant>(own && [[own.value, tagged(base, { ...own, isDefault: true })]]);
  const owners = new Map<string, object>(own && [[own.value, prototype]]);
  for (const [subclass, lineage] of below) {
    const { value, literal } = lineage.last as Tag;
    const rival = owners.get(value);
    if (rival !== undefined) {
      throw new DefinitionError(
        `${className(rival)} and ${className(subclass)} both have the tag ${JSON.stringify(literal)}. Change one of the two.`,
      );
    }
    owners.set(value, subclass);
    members.set(value, memberFor(subclass, lineage, args));
  }
  return unionOf({ key, members, defaultName: own?.value, base });
}
