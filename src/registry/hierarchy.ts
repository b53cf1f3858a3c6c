// Classes that carry their own tags. One with a `tagKey` stands for the union of the subclasses that have a `tag`.
import { DefinitionError } from '../errors/errors.js';
import { levelsOf, prototypeChain } from './declarations.js';
import { className } from './instances.js';
import { inherits } from './members.js';
import { remember } from './memo.js';
import { invalidate, perRevision } from './revision.js';
import { classNode, type Tag, type TypeNode, type Variant } from './type-node.js';
import { tagged, unionOf } from './unions.js';

/**
 * By prototype: those of the subclasses with a tag, at any depth, each with its generation. Nothing else may refer to
 * such a class.
 */
const subclasses = new WeakMap<object, Map<object, number>>();

/** Goes up when a subclass joins a union that is in use. */
let generation = 0;

/** The classes that something may have been compiled for. */
const resolved = new WeakSet<object>();

export function registerSubclass(prototype: object): void {
  const bases = prototypeChain(prototype).slice(1, -1);
  if (bases.filter((base: object): boolean => resolved.delete(base)).length > 0) {
    generation++;
    invalidate();
  }
  for (const base of bases) remember(subclasses, base, (): Map<object, number> => new Map()).set(prototype, generation);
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

type Subclass = readonly [prototype: object, lineage: Lineage, generation: number];

/**
 * Of the classes with one name, those that hot reloading has not replaced. A factory or a minifier also gives one name
 * to several classes, so a class with another tag only replaces one that was in use, and only while the name has had one
 * class at a time.
 */
function survivors(namesakes: readonly Subclass[]): readonly Subclass[] {
  const tagOf = ([, { last }]: Subclass): unknown => last?.value;
  const areDistinct = (earlier: Subclass, later: Subclass): boolean =>
    tagOf(earlier) !== tagOf(later) && (earlier[2] === later[2] || inherits(later[0], earlier[0]));
  const isShared = namesakes.some(
    (later: Subclass, at: number): boolean => at > 0 && areDistinct(namesakes[at - 1], later),
  );
  if (!isShared) return namesakes.slice(-1);
  return [...new Map(namesakes.map((one: Subclass): [unknown, Subclass] => [tagOf(one), one])).values()];
}

function taggedBelow(prototype: object, key: string): Subclass[] {
  const all = [...(subclasses.get(prototype) ?? [])]
    .map(([subclass, joined]: [object, number]): Subclass => [subclass, lineageOf(subclass), joined])
    .filter(([, { last }]: Subclass): boolean => last?.key === key);
  const byName = new Map<unknown, Subclass[]>();
  for (const one of all) remember(byName, one[0].constructor.name || one, (): Subclass[] => []).push(one);
  return all.filter(Set.prototype.has, new Set([...byName.values()].flatMap(survivors)));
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
