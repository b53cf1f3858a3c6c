// Decides, for each type of a plan, whether `fromPlain` may go from value to value, and runs the two rounds.

import { withPath } from '../../errors/errors.js';
import { DEFAULT_MAX_BYTES, isStackOverflow, stackExhausted } from '../../errors/limits.js';
import { formatPath } from '../../errors/path.js';
import { registeredReader } from '../../registry/custom.js';
import { isRest } from '../../registry/field-model.js';
import { remember } from '../../registry/memo.js';
import { readRuleOf } from '../../registry/rules.js';
import { type ClassNode, isArrayType, namesClass, type TypeNode, withoutNull } from '../../registry/type-node.js';
import { CompileCache } from '../calls/compile-cache.js';
import { applyOptions } from '../calls/read-call.js';
import { canGenerate, Unit } from '../generate/code.js';
import type { KnownValues } from '../plain/source.js';
import type { ReadField, ReadPlan, ReadTable } from '../read/contract.js';
import type { UnmarshalOptions } from '../read/options.js';
import { Refusal } from '../read/refusal.js';
import { placeOf } from '../rules/place.js';
import { disclose, type Subject } from '../rules/secrecy.js';
import { Spare } from '../settings/pool.js';
import { generateArrayTaker, generateClassTaker, generateRecordTaker } from './take-code.js';
import type { Target } from './take-values.js';
import { NOT_TAKEN, type Taker, Taking } from './taking.js';

/** Whether each key of the class leads to one field and its type alone, and all other keys lead nowhere. */
function hasOnlyFields(type: ClassNode, { model, fields }: ReadTable): boolean {
  const place = placeOf([type]);
  if (place.types.length > 1 || place.wantsSource() || model.fields.some(isRest)) return false;
  return fields.every(
    (field: ReadField): boolean => place.below(field.model.key).place === placeOf([field.model.type]),
  );
}

class PlanTakers {
  readonly #plan: ReadPlan;
  readonly #cache = new CompileCache();

  constructor(plan: ReadPlan) {
    this.#plan = plan;
  }

  readonly takerOf = (type: TypeNode, quoted: boolean): Taker | undefined => {
    const variant = type.kind === 'class' ? 0 : Number(quoted);
    const taker = this.#cache.find<Taker | null>(type, variant);
    if (taker !== undefined) return taker ?? undefined;
    const generate = this.#generatorOf(type, quoted);
    const make = (): Taker | null =>
      generate ? { take: (): unknown => NOT_TAKEN, build: (): unknown => NOT_TAKEN } : null;
    const fill = (entry: Taker | null): void => {
      if (entry !== null) Object.assign(entry, generate?.({ unit: new Unit(), takerOf: this.takerOf }));
    };
    return this.#cache.add(type, variant, make, fill) ?? undefined;
  };

  #generatorOf(type: TypeNode, quoted: boolean): ((target: Target) => Taker | undefined) | undefined {
    const plan = this.#plan;
    if (!canGenerate(0) || registeredReader(type.builtIn) !== undefined) return undefined;
    if (type.kind === 'record')
      return (target: Target): Taker | undefined => generateRecordTaker(type, quoted, plan, target);
    if (type.kind === 'list' && isArrayType(type))
      return (target: Target): Taker | undefined => generateArrayTaker(type, quoted, plan, target);
    if (type.kind !== 'class' || type.tags.length > 0 || readRuleOf(type.prototype, true).kind !== 'fields')
      return undefined;
    const table = plan.table(type);
    if (!canGenerate(table.fields.length) || !hasOnlyFields(type, table)) return undefined;
    return (target: Target): Taker | undefined => generateClassTaker(table, target);
  }
}

const takersOfPlans = new WeakMap<ReadPlan, PlanTakers>();
const newTakers = (plan: ReadPlan): PlanTakers => new PlanTakers(plan);
const takings = new Spare((): Taking => new Taking());

/** A call from a constructor or a setter goes by way of text, which notices an endless recursion. */
let isTaking = false;

function firstRound(taker: Taker, taking: Taking, value: unknown): unknown {
  try {
    const taken = taker.take(taking, value);
    return taking.room < 0 ? NOT_TAKEN : taken;
  } catch {
    // The way of text meets the same error, and knows whether it counts and what it may tell.
    return NOT_TAKEN;
  }
}

function secondRound(taker: Taker, taking: Taking, draft: unknown, subject: Subject): unknown {
  try {
    return taker.build(taking, draft);
  } catch (error) {
    if (!(error instanceof Refusal)) throw isStackOverflow(error) ? stackExhausted() : error;
    const { segments, secrecy } = disclose(subject, taking.trail.reverse());
    throw withPath(error.explain(secrecy), formatPath(segments));
  }
}

/** Reads the subject's value as its type. `byText` is the way of text, and is given the values read so far. */
export function takePlain(
  subject: Subject,
  plan: ReadPlan,
  options: UnmarshalOptions,
  byText: (known?: KnownValues) => unknown,
): unknown {
  const { type, value } = subject;
  const isUsual = typeof value === 'object' && value !== null && options.maxBytes === undefined && !isTaking;
  const taker = isUsual && remember(takersOfPlans, plan, newTakers).takerOf(withoutNull(type), false);
  if (!taker) return byText();
  const taking = takings.take();
  try {
    isTaking = true;
    applyOptions(taking.reader, options);
    taking.reader.isFromPlain = true;
    taking.room = DEFAULT_MAX_BYTES;
    const draft = firstRound(taker, taking, value);
    if (draft === NOT_TAKEN) return byText(taking.knownValues());
    return namesClass(type) ? secondRound(taker, taking, draft, subject) : draft;
  } finally {
    isTaking = false;
    taking.release();
    takings.give(taking);
  }
}
