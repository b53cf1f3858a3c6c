// Runs the two rounds of taking.ts.

import { withPath } from '../../errors/errors.js';
import { DEFAULT_MAX_BYTES, isStackOverflow, stackExhausted } from '../../errors/limits.js';
import { formatPath } from '../../errors/path.js';
import { namesClass } from '../../registry/types/type-node.js';
import { applyOptions } from '../calls/read-call.js';
import type { KnownValues } from '../plain/source.js';
import type { ReadPlan } from '../read/contract.js';
import type { UnmarshalOptions } from '../read/options.js';
import { Refusal } from '../read/refusal.js';
import { disclose, type Subject } from '../rules/secrecy.js';
import { Spare } from '../settings/pool.js';
import { takerOfType } from './takers.js';
import { NOT_TAKEN, type Taker, Taking } from './taking.js';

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

/** What stands behind the shortcut. */
export interface Route {
  /** Reads the value by way of text. It is given the values that have been read so far. */
  byText(known?: KnownValues): unknown;
  /** For a value that was parsed from a document, whose rules then apply: whether its text has no more to tell. */
  readonly isFaithful?: () => boolean;
}

/** Reads the subject's value as its type. */
export function takePlain(subject: Subject, plan: ReadPlan, options: UnmarshalOptions, route: Route): unknown {
  const { type, value } = subject;
  const isUsual = typeof value === 'object' && value !== null && options.maxBytes === undefined && !isTaking;
  const taker = isUsual && takerOfType(type, plan);
  if (!taker) return route.byText();
  const taking = takings.take();
  const isForDocument = route.isFaithful !== undefined;
  let known: KnownValues | undefined;
  try {
    isTaking = true;
    // The way of text has a copy of the options, and so only their own properties.
    applyOptions(taking.reader, { ...options });
    taking.reader.isFromPlain = !isForDocument;
    taking.room = DEFAULT_MAX_BYTES;
    const draft = firstRound(taker, taking, value);
    if (draft !== NOT_TAKEN && route.isFaithful?.() !== false)
      return namesClass(type) ? secondRound(taker, taking, draft, subject) : draft;
    if (!isForDocument && taking.room >= 0) known = taking.knownValues();
  } finally {
    isTaking = false;
    taking.release();
    takings.give(taking);
  }
  return route.byText(known);
}
