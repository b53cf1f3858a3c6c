// Checks the arguments of `t.union` and `t.keyed`.
import { describeValue } from '../errors/describe.js';
import { DefinitionError } from '../errors/errors.js';
import { ANYTHING, optionProblems, TAG, TEXT } from '../registry/fields/options.js';
import type { Tag, TagValue } from '../registry/types/type-node.js';
import type { TypeSpec } from '../registry/types/type-spec.js';

export type MemberPairs = readonly (readonly [TagValue, TypeSpec])[];
export type NamedMembers = Readonly<Record<string, TypeSpec>>;

export interface UnionOptions<Fallback, Name> {
  /** The class that reads an object with any other tag. */
  readonly fallback?: Fallback;
  /** The tag of an object that has none. */
  readonly default?: Name;
  /** The key that holds the member, beside the tag. */
  readonly content?: string;
}

interface UnionRequest {
  readonly tags: readonly Tag[];
  /** One for each tag, and then the fallback if there is one. */
  readonly types: readonly TypeSpec[];
}

const OPTIONS = { fallback: ANYTHING, default: TAG, content: TEXT };

export function hasMembers(members: unknown): boolean {
  return typeof members === 'object' && Object.keys(members ?? {}).length > 0;
}

/** An array of types has its places for names, as any object has its keys. */
function arePairs(members: MemberPairs | NamedMembers): members is MemberPairs {
  return Array.isArray(members) && members.some((item: unknown): boolean => Array.isArray(item) || TAG.test(item));
}

function pairProblems(pairs: MemberPairs): string[] {
  const names = new Set<string>();
  return pairs.flatMap((pair: MemberPairs[number]): string[] => {
    if (!Array.isArray(pair) || pair.length !== 2 || !TAG.test(pair[0]))
      return [`Each pair is a tag and a class, and a tag is ${TAG.expected}.`];
    return names.size === names.add(String(pair[0])).size ? [`Two tags have the text ${pair[0]}. Keep one.`] : [];
  });
}

function refuse(problems: readonly string[]): void {
  if (problems.length > 0) throw new DefinitionError(`t.union is called wrongly. ${[...new Set(problems)].join(' ')}`);
}

export function unionRequest(
  key: string,
  members: MemberPairs | NamedMembers,
  options: UnionOptions<TypeSpec, unknown>,
): UnionRequest {
  if (typeof key !== 'string' || !hasMembers(members)) {
    throw new DefinitionError(
      `t.union takes a key and { tag: Class }, but got ${describeValue(members)} as the latter.`,
    );
  }
  const hasLiterals = arePairs(members);
  const pairs = hasLiterals ? members : Object.entries(members);
  refuse(pairProblems(pairs));
  refuse(
    typeof options === 'object' && options !== null ? optionProblems(options, OPTIONS) : ['Its options are an object.'],
  );
  const tags = pairs.map(([tag]: MemberPairs[number]): Tag => {
    const isDefault = options.default !== undefined && String(options.default) === String(tag);
    return { key, value: String(tag), literal: hasLiterals ? tag : undefined, isDefault };
  });
  if (options.default !== undefined && !tags.some(({ isDefault }: Tag): unknown => isDefault))
    refuse([`No member has the tag ${JSON.stringify(options.default)}. Name one that does as the default.`]);
  if (options.content === key) refuse(['The content needs another key than the tag.']);
  const types = pairs.map(([, type]: MemberPairs[number]): TypeSpec => type);
  // A class that an import cycle has left undefined is reported as any other.
  return { tags, types: 'fallback' in options ? [...types, options.fallback as TypeSpec] : types };
}
