// Gives each check of a class a call of its own, which engines can inline. The code sees the call as `run`, the object
// as `o`, a property's value as `v` and its error as `e`. After a first failure, a property goes the way of the walk.
import { type Code, canGenerate, js, NOTHING, Unit } from '../../codec/generate/code.js';
import { afterAnswer, afterAnswers, applyRule } from './constraints.js';
import type { CheckProperties, PropertyRules, Rule } from './contract.js';
import { addContexts, added, parentError } from './errors.js';
import type { Metadata } from './package.js';
import type { Wrapper } from './provenance.js';
import { checkNested, checkObject, checkProperty } from './walk.js';

interface Target {
  readonly unit: Unit;
  readonly targetName: unknown;
}

function sureAnswer(wrapper: Wrapper, metadata: Metadata, value: Code, unit: Unit): Code {
  return js`${unit.use(wrapper.sureTest)}(${value}, ${unit.use(metadata)}.constraints)`;
}

/** What runs while the property has no error. */
function usualCode(rule: Rule, wrapper: Wrapper, otherwise: Code, { unit, targetName }: Target): Code {
  const { metadata } = rule;
  const subject = js`{ rule: ${unit.use(rule)}, constraint: ${unit.use(wrapper.constraint)},
    run, object: o, value: v, error: undefined }`;
  if (wrapper.sureTest !== undefined) {
    const isGenuine = js`${unit.use(wrapper)}.isGenuine`;
    if (!metadata.each) {
      return js`answer = ${isGenuine} ? ${sureAnswer(wrapper, metadata, js`v`, unit)} : undefined;
        if (answer === undefined) ${otherwise} else if (answer === false) e = ${unit.use(afterAnswer)}(${subject}, false);`;
    }
    const passesAll = unit.helper(js`(items) {
      for (let i = 0; i < items.length; i++) if (!${sureAnswer(wrapper, metadata, js`items[i]`, unit)}) return false;
      return true;
    }`);
    return js`if (!(${isGenuine} && Array.isArray(v) && ${passesAll}(v))) ${otherwise}`;
  }
  const checker = unit.use(wrapper.checker);
  const args = js`{ targetName: ${unit.use(targetName)}, property: ${unit.use(metadata.propertyName)},
    object: o, value: v, constraints: ${unit.use(metadata)}.constraints }`;
  if (!metadata.each)
    return js`if ((answer = ${checker}.validate(v, ${args})) !== true) e = ${unit.use(afterAnswer)}(${subject}, answer);`;
  // Only the answers other than `true` are kept, and the holes of the array.
  const checkEach = unit.helper(js`(run, o, v) {
    const args = ${args};
    let answers;
    for (let i = 0, length = v.length; i < length; i++) {
      const item = v[i];
      if (item === undefined && !(i in v)) { (answers ??= []).length++; continue; }
      const answer = ${checker}.validate(item, args);
      if (answer !== true) (answers ??= []).push(answer);
    }
    return answers && ${unit.use(afterAnswers)}(${subject}, answers);
  }`);
  return js`if (Array.isArray(v)) e = ${checkEach}(run, o, v); else ${otherwise}`;
}

function ruleCode(rule: Rule, target: Target): Code {
  const { unit } = target;
  const { wrapper, metadata } = rule;
  const inFull = js`e = ${unit.use(applyRule)}(run, ${unit.use(rule)}, o, v, e);`;
  if (wrapper === undefined || wrapper.constraint.async || metadata.validateIf) return inFull;
  return js`if (e !== undefined) ${inFull} else { ${usualCode(rule, wrapper, inFull, target)} }`;
}

function contextsCode(candidates: readonly Metadata[], unit: Unit): Code {
  if (candidates.length === 0) return NOTHING;
  return js`if (e !== undefined) ${unit.use(addContexts)}(run, e, ${unit.use(candidates)});`;
}

/** Here the engine knows the class of the value, so that asking what it is costs nothing. */
function nestedCode(rules: PropertyRules, unit: Unit): Code {
  const { name, nested } = rules;
  const inFull = js`e = ${unit.use(checkNested)}(run, ${unit.use(rules)}, o, v, ${name}, e);`;
  if (nested.length !== 1) return nested.length === 0 ? NOTHING : inFull;
  return js`
    if (e !== undefined || typeof v !== 'object' || v === null || Symbol.iterator in v || !(v instanceof Object)) ${inFull}
    else if ((answer = ${unit.use(checkObject)}(run, v, undefined)) !== undefined) e = ${unit.use(parentError)}(run, o, v, ${name}, answer);`;
}

function propertyCode(rules: PropertyRules, target: Target): Code {
  const { unit } = target;
  const { name, conditions, defined, custom } = rules;
  if (rules.awaitsValue) return js`errors = ${unit.use(checkProperty)}(run, ${unit.use(rules)}, o, errors);`;
  const conditionCode = (metadata: Metadata): Code =>
    js`if (!${unit.use(metadata)}.constraints[0](o, v)) isWanted = false;`;
  const codeOf = (rule: Rule): Code => ruleCode(rule, target);
  return js`
    v = o[${name}]; e = undefined; isWanted = true;
    ${conditions.map(conditionCode)}
    if (isWanted) {
      ${defined.map(codeOf)}
      ${contextsCode(rules.definedContexts, unit)}
      if (v === undefined ? !run.skipsUndefined : v !== null || !run.skipsNull) {
        ${custom.map(codeOf)}
        ${nestedCode(rules, unit)}
        ${contextsCode(rules.contexts, unit)}
      }
      if (e !== undefined) errors = ${unit.use(added)}(errors, e);
    }`;
}

export function generateCheck(properties: readonly PropertyRules[], targetName: unknown): CheckProperties | undefined {
  if (properties.length === 0 || !canGenerate(properties.length)) return undefined;
  const unit = new Unit();
  // Engines inline only so much into one function, so each property has its own.
  const parts = properties.map(
    (rules: PropertyRules): Code =>
      unit.helper(js`(run, o, errors) {
      let v, e, isWanted, answer;
      ${propertyCode(rules, { unit, targetName })}
      return errors;
    }`),
  );
  return unit.build(js`function (run, o, errors) {
    ${parts.map((part: Code): Code => js`errors = ${part}(run, o, errors);`)}
    return errors;
  }`);
}
