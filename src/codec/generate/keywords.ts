import { isKeyword, type KeywordRule, type Rule } from '../../registry/constraints/rule.js';
import { isOfFamily } from '../../registry/types/refine.js';
import type { TypeNode } from '../../registry/types/type-node.js';
import { type Code, join, js, type Unit } from './code.js';

const SCALAR = /^(?:string|number|boolean|date|enum)$/;
const MEASURED = /^(?:string|number|list)$/;

/**
 * Whether a value of the type keeps its rules. There is no code for cleaning, or for a `check`, which must run only once. `span` gives
 * the bytes of a string, its start and its end.
 */
export function keepsRules(type: TypeNode, value: Code, unit: Unit, span?: Code): Code | undefined {
  const { kind } = type;
  // A scalar that keeps its rules has no use for its messages.
  const rules = (type.rules ?? []).filter((rule: Rule): boolean => rule.kind !== 'messages' || !SCALAR.test(kind));
  const isOwn = (rule: Rule): rule is KeywordRule =>
    isKeyword(rule) && isOfFamily(type, rule) && MEASURED.test(kind) && rule.name !== 'uniqueItems';
  if (!rules.every(isOwn)) return undefined;
  const measure = kind === 'list' ? js`${value}.length` : value;
  const tests = rules.map(
    ({ holds, holdsInBytes }: KeywordRule): Code =>
      span && holdsInBytes ? js`${unit.use(holdsInBytes)}(${span})` : js`${unit.use(holds)}(${measure})`,
  );
  return tests.length === 0 ? js`true` : join(tests, js` && `);
}
