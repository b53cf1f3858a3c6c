import type { KeywordRule, Rule } from '../../registry/constraints/rule.js';
import { FAMILIES } from '../../registry/types/refine.js';
import type { TypeNode } from '../../registry/types/type-node.js';
import { type Code, join, js, type Unit } from './code.js';

/**
 * Whether a value of the type keeps its rules. There is no code for a `check`, which must run only once. `span` gives
 * the bytes of a string, its start and its end.
 */
export function keepsRules({ kind, rules = [] }: TypeNode, value: Code, unit: Unit, span?: Code): Code | undefined {
  const isOwn = (rule: Rule): rule is KeywordRule => 'family' in rule && rule.family === FAMILIES[kind];
  if (!rules.every(isOwn)) return undefined;
  const measure = kind === 'list' ? js`${value}.length` : value;
  const tests = rules.map(
    ({ holds, holdsInBytes }: KeywordRule): Code =>
      span && holdsInBytes ? js`${unit.use(holdsInBytes)}(${span})` : js`${unit.use(holds)}(${measure})`,
  );
  return tests.length === 0 ? js`true` : join(tests, js` && `);
}
