// Puts rules on a type, and refuses those that do not fit it or that no value could keep.
import { DefinitionError } from '../../errors/errors.js';
import {
  type Family,
  type FamilyRule,
  hasFamily,
  isKeyword,
  type KeywordRule,
  LOWER_BOUND,
  type Rule,
  type Rules,
  UPPER_BOUND,
} from '../constraints/rule.js';
import { namesRule, rulesIn } from '../constraints/rules-in.js';
import { remember } from '../support/memo.js';
import { BIGINT, DATE, NUMBER, STRING } from './built-ins.js';
import { oneOfNode } from './one-of.js';
import {
  arrayNode,
  holdsNull,
  innerTypes,
  nullableNode,
  recordNode,
  type TypeNode,
  type UntypedNode,
  withoutLazy,
  withRules,
} from './type-node.js';

const FAMILIES: Partial<Record<TypeNode['kind'], Family>> = {
  number: 'numbers',
  bigint: 'numbers',
  string: 'strings',
  list: 'arrays',
  record: 'objects',
  map: 'objects',
  date: 'dates',
};

export function isOfFamily({ kind }: TypeNode, { family }: FamilyRule): boolean {
  return FAMILIES[kind] === family;
}

function fits(type: TypeNode, rule: FamilyRule): boolean {
  switch (type.kind) {
    case 'nullable':
    case 'oneOf':
      return innerTypes(type).some((inner: TypeNode): boolean => fits(inner, rule));
    case 'any':
      // JSON has no dates.
      return rule.family !== 'dates';
    case 'enum':
      return rule.kind === 'tidy';
    case 'url':
      return isKeyword(rule) && rule.limit === 'url';
    default:
      return isOfFamily(type, rule);
  }
}

function misfit(type: TypeNode, rule: FamilyRule): DefinitionError {
  if (type.kind === 'nullable') return misfit(type.inner, rule);
  const isForInner = type.kind !== 'oneOf' && innerTypes(type).some((inner: TypeNode): boolean => fits(inner, rule));
  const advice = isForInner
    ? `Put it on the ${type.kind === 'codec' ? 'wire type' : 'type inside'}, with t.refine.`
    : 'Remove it, or use check.';
  const family = rule.family === 'objects' ? 'records and Maps' : rule.family;
  return new DefinitionError(`The rule ${rule.name} is for ${family}, but the type is ${type.kind}. ${advice}`);
}

/** Where nothing gives a type, the keywords do. Otherwise a number would get past a rule for strings. */
function impliedType(unknown: UntypedNode, keywords: readonly FamilyRule[]): TypeNode {
  const numbers = keywords.some((rule: Rule): boolean => isKeyword(rule) && typeof rule.limit === 'bigint')
    ? BIGINT
    : NUMBER;
  const types: Record<Family, TypeNode> = {
    numbers,
    strings: STRING,
    arrays: arrayNode(unknown),
    objects: recordNode(unknown),
    dates: DATE,
  };
  const options = [...new Set(keywords.map(({ family }: FamilyRule): TypeNode => types[family]))];
  return options.length === 1 ? options[0] : oneOfNode(...options);
}

function checkBounds(type: TypeNode): void {
  const bounds = (type.rules ?? []).filter(isKeyword);
  const range = 'range' in type ? type.range : undefined;
  const isLower = ({ name }: KeywordRule): boolean => LOWER_BOUND.test(name);
  const isUpper = ({ name }: KeywordRule): boolean => UPPER_BOUND.test(name);
  const leavesNothing = (low: string, high: string): DefinitionError =>
    new DefinitionError(`No value lies between ${low} and ${high}. Correct one of the two.`);
  const named = ({ name, limit }: KeywordRule): string => `${name} ${limit}`;
  const place = ({ family, limit }: KeywordRule): number =>
    family === 'dates' ? Date.parse(limit as string) : (limit as number);
  for (const rule of bounds) {
    if (range && (isLower(rule) || isUpper(rule)) && !rule.holds((isLower(rule) ? range.max : range.min) as never))
      throw leavesNothing(named(rule), `the limit of ${range.name}`);
    for (const high of isLower(rule) ? bounds.filter(isUpper) : []) {
      const isOpen = `${rule.name}${high.name}`.includes('exclusive');
      if (high.family === rule.family && (isOpen ? place(rule) >= place(high) : place(rule) > place(high)))
        throw leavesNothing(named(rule), named(high));
    }
  }
}

function checkCase({ rules = [] }: TypeNode): void {
  if (rules.filter(({ name }: Rule): boolean => name.endsWith('Case')).length > 1)
    throw new DefinitionError('A string cannot have both lowerCase and upperCase. Remove one of the two.');
}

/** Each keyword goes to the part of the type that it speaks of, and `clean` to each. `null` needs to keep no rule. */
function distributed(type: TypeNode, rules: readonly Rule[]): TypeNode {
  if (type.kind === 'nullable') return nullableNode(distributed(type.inner, rules));
  if (type.kind !== 'oneOf') {
    const result = withRules(type, rules);
    checkBounds(result);
    checkCase(result);
    return result;
  }
  const options = type.options.map(
    (option: TypeNode): TypeNode =>
      distributed(
        option,
        rules.filter((rule: Rule): boolean => (hasFamily(rule) ? fits(option, rule) : rule.kind === 'clean')),
      ),
  );
  const ofWhole = [...(type.rules ?? []), ...rules].filter(
    ({ kind }: Rule): boolean => kind === 'check' || kind === 'messages',
  );
  return withRules(oneOfNode(...options), ofWhole);
}

/** One object of options gives the same rules each time, and so the same type. By whether the value may be `null`. */
const known = new WeakMap<Rules, (readonly Rule[])[]>();

export function refined(given: TypeNode, options: Rules & { readonly nullable?: boolean }): TypeNode {
  if (!namesRule(options)) return given;
  const takesNull = options.clean !== undefined && (options.nullable === true || holdsNull(given));
  const variants = remember(known, options, (): Rule[][] => []);
  variants[Number(takesNull)] ??= rulesIn(options, takesNull);
  const rules = variants[Number(takesNull)];
  if (rules.length === 0) return given;
  if (given.kind === 'lazy' && given.target() !== undefined) return refined(withoutLazy(given), options);
  const keywords = rules.filter(hasFamily);
  const isImplied = given.kind === 'untyped' && keywords.length > 0;
  const type = isImplied ? distributed(impliedType(given, keywords), given.rules ?? []) : given;
  for (const rule of keywords) if (!fits(type, rule)) throw misfit(type, rule);
  return distributed(type, rules);
}
