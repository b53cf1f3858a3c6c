// Puts rules on a type, and refuses those that do not fit it or that no value could keep.
import { DefinitionError } from '../../errors/errors.js';
import { rulesIn } from '../constraints/keywords.js';
import {
  type Family,
  isKeyword,
  type KeywordRule,
  LOWER_BOUND,
  type Rule,
  type Rules,
  UPPER_BOUND,
} from '../constraints/rule.js';
import { remember } from '../support/memo.js';
import { BIGINT, NUMBER, STRING } from './built-ins.js';
import { oneOfNode } from './one-of.js';
import {
  arrayNode,
  innerTypes,
  nullableNode,
  type TypeNode,
  type UntypedNode,
  withoutLazy,
  withRules,
} from './type-node.js';

export const FAMILIES: Partial<Record<TypeNode['kind'], Family>> = {
  number: 'numbers',
  bigint: 'numbers',
  string: 'strings',
  list: 'arrays',
};

function fits(type: TypeNode, rule: KeywordRule): boolean {
  if (type.kind !== 'nullable' && type.kind !== 'oneOf')
    return type.kind === 'any' || FAMILIES[type.kind] === rule.family;
  return innerTypes(type).some((inner: TypeNode): boolean => fits(inner, rule));
}

function misfit(type: TypeNode, rule: KeywordRule): DefinitionError {
  if (type.kind === 'nullable') return misfit(type.inner, rule);
  const isForInner = type.kind !== 'oneOf' && innerTypes(type).some((inner: TypeNode): boolean => fits(inner, rule));
  const advice = isForInner
    ? `Put it on the ${type.kind === 'codec' ? 'wire type' : 'type inside'}, with t.refine.`
    : 'Remove it, or use check.';
  return new DefinitionError(`The rule ${rule.name} is for ${rule.family}, but the type is ${type.kind}. ${advice}`);
}

/** Where nothing gives a type, the keywords do. Otherwise a number would get past a rule for strings. */
function impliedType(unknown: UntypedNode, keywords: readonly KeywordRule[]): TypeNode {
  const numbers = keywords.some(({ limit }: KeywordRule): boolean => typeof limit === 'bigint') ? BIGINT : NUMBER;
  const types: Record<Family, TypeNode> = { numbers, strings: STRING, arrays: arrayNode(unknown) };
  const options = [...new Set(keywords.map(({ family }: KeywordRule): TypeNode => types[family]))];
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
  for (const rule of bounds) {
    if (range && !rule.holds((isLower(rule) ? range.max : range.min) as never))
      throw leavesNothing(named(rule), `the limit of ${range.name}`);
    for (const high of isLower(rule) ? bounds.filter(isUpper) : []) {
      const isOpen = `${rule.name}${high.name}`.includes('exclusive');
      if (high.family === rule.family && (isOpen ? rule.limit >= high.limit : rule.limit > high.limit))
        throw leavesNothing(named(rule), named(high));
    }
  }
}

/** Each keyword goes to the part of the type that it speaks of. `null` needs to keep no rule. */
function distributed(type: TypeNode, rules: readonly Rule[]): TypeNode {
  if (type.kind === 'nullable') return nullableNode(distributed(type.inner, rules));
  const keywords = rules.filter(isKeyword);
  if (type.kind !== 'oneOf') {
    const result = withRules(type, rules);
    checkBounds(result);
    return result;
  }
  const options = type.options.map(
    (option: TypeNode): TypeNode =>
      distributed(
        option,
        keywords.filter((rule: KeywordRule): boolean => fits(option, rule)),
      ),
  );
  const checks = [...(type.rules ?? []), ...rules].filter((rule: Rule): boolean => !isKeyword(rule));
  return withRules(oneOfNode(...options), checks);
}

/** One object of options gives the same rules each time, and so the same type. */
const known = new WeakMap<Rules, readonly Rule[]>();

export function refined(given: TypeNode, options: Rules): TypeNode {
  const rules = remember(known, options, rulesIn);
  if (rules.length === 0) return given;
  if (given.kind === 'lazy' && given.target() !== undefined) return refined(withoutLazy(given), options);
  const keywords = rules.filter(isKeyword);
  const isImplied = given.kind === 'untyped' && keywords.length > 0;
  const type = isImplied ? distributed(impliedType(given, keywords), given.rules ?? []) : given;
  for (const rule of keywords) if (!fits(type, rule)) throw misfit(type, rule);
  return distributed(type, rules);
}
