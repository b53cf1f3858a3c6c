import { describeThrown, describeValue } from '../../errors/describe.js';
import { DefinitionError } from '../../errors/errors.js';

/** How a property's name becomes its key. */
export type Naming =
  'snake_case' | 'kebab-case' | 'camelCase' | 'PascalCase' | 'SCREAMING_SNAKE_CASE' | ((property: string) => string);

/**
 * Between words: a separator, a rise in case, or the end of an acronym that is no plural such as `IDs`.
 * As a literal, its classes of letters would be worked out whenever classwire is loaded.
 */
const BOUNDARY = String.raw`[_\-\s]+|(?<=[\p{Ll}\p{N}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})(?!\p{Lu}s(?!\p{Ll}))`;

function capitalized(word: string): string {
  return word.replace(/^./u, (first: string): string => first.toUpperCase());
}

export const NAMINGS: Record<Extract<Naming, string>, (words: string[]) => string> = {
  snake_case: (words: string[]): string => words.join('_'),
  'kebab-case': (words: string[]): string => words.join('-'),
  camelCase: ([first, ...rest]: string[]): string => first + rest.map(capitalized).join(''),
  PascalCase: (words: string[]): string => words.map(capitalized).join(''),
  SCREAMING_SNAKE_CASE: (words: string[]): string => words.join('_').toUpperCase(),
};

/** Underscores at either end stay, as in MongoDB's `_id`. */
export function keyFor(property: string, naming: Naming | undefined): string {
  if (naming === undefined) return property;
  if (typeof naming === 'function') return naming(property);
  const [, before, name, after] = /^(_*)(.*?)(_*)$/s.exec(property) as RegExpExecArray;
  return (
    before +
    NAMINGS[naming](name.split(new RegExp(BOUNDARY, 'u')).map((word: string): string => word.toLowerCase())) +
    after
  );
}

export function namedKey(property: string, naming: Naming | undefined): string {
  let key: unknown;
  try {
    key = keyFor(property, naming);
  } catch (cause) {
    throw new DefinitionError(`The naming function failed: ${describeThrown(cause)}`, { cause });
  }
  if (typeof key === 'string') return key;
  throw new DefinitionError(`The naming function must give a string, but gave ${describeValue(key)}.`);
}
