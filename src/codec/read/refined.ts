// Cleans a value that has been read, and holds it to the rules of its type.

import type { PathSegment } from '../../errors/path.js';
import type { MovingRule, Rule } from '../../registry/constraints/rule.js';
import { prototypeOf } from '../../registry/dispatch/rules.js';
import { temporalType } from '../../registry/types/temporal.js';
import { hasRules, isByValue, type TypeNode } from '../../registry/types/type-node.js';
import { placeOf } from '../rules/place.js';
import { codeFailed, runCheck } from './checks.js';
import { cleaned } from './cleaning.js';
import type { ReadPlan } from './contract.js';
import { type Candidate, currentBound, keeps } from './keywords.js';
import { isSound } from './problems.js';
import type { Finish, Mark, Run } from './run.js';
import { giveMessages } from './wording.js';

const NO_PATH: readonly PathSegment[] = [];

/** What is left of a value that has a problem: nothing of a scalar, and all of a container. */
function remainsOf(value: unknown): unknown {
  const isScalar = typeof value !== 'object' || value === null || value instanceof Date;
  return isScalar || temporalType(prototypeOf(value)) !== undefined ? undefined : value;
}

function limitOf(run: Run, rule: MovingRule, at: Mark): unknown {
  try {
    return rule.limitOf(run.context);
  } catch (error) {
    throw codeFailed(run, at, `The function for ${rule.name}`, error);
  }
}

/**
 * For the value that has just been read, before which there were `problemCount` problems. `below` is for one that no
 * decoder has made.
 */
export function applyRules(
  run: Run,
  type: TypeNode,
  given: unknown,
  at: Mark,
  problemCount: number,
  plan?: ReadPlan,
  below?: readonly PathSegment[],
): unknown {
  const rules = type.rules as readonly Rule[];
  const candidate: Candidate = { type, given, at, below, problemCount };
  let value = given;
  // A run that is full counts no more problems. As in generated code, a value stays if keywords alone have passed it.
  let keepsKeywords = true;
  for (const rule of rules) {
    if (value === undefined || (value === null && !isByValue(type))) break;
    if (rule.kind === 'keyword') {
      keepsKeywords = keeps(run, rule, value, candidate) && keepsKeywords;
    } else if (rule.kind === 'tidy') {
      // The parser of an enum has done this.
      if (typeof value === 'string' && type.kind !== 'enum') value = rule.tidy(value);
    } else if (rule.kind === 'moving') {
      keepsKeywords = keeps(run, currentBound(rule, limitOf(run, rule, at), at), value, candidate) && keepsKeywords;
    } else if (rule.kind !== 'messages') {
      keepsKeywords = false;
      if (!isSound(run, problemCount)) continue;
      if (rule.kind === 'clean') value = cleaned(run, rule, type, value, at);
      else if (run.options?.side !== 'client' || !placeOf([type]).holdsSecret())
        runCheck(run, rule, value, { at, below: below ?? NO_PATH }, plan);
    }
  }
  run.waiting?.giveMessages(rules, { at, below: below ?? NO_PATH });
  if (isSound(run, problemCount) || (keepsKeywords && run.problems.length === problemCount)) return value;
  giveMessages(run.problems, problemCount, rules, { at, below: below ?? NO_PATH });
  return value === null && !isByValue(type) ? value : remainsOf(value);
}

/** Nothing for a type without rules. */
export function rulesFinish(type: TypeNode, plan: ReadPlan): Finish | undefined {
  if (!hasRules(type)) return undefined;
  return (run: Run, value: unknown, at: Mark, problemCount: number): unknown =>
    applyRules(run, type, value, at, problemCount, plan);
}
