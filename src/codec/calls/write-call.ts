// The one core behind every function that writes.

import { DEFAULT_MAX_BYTES, DEFAULT_MAX_DEPTH, limitOption } from '../../errors/limits.js';
import { settle, within } from '../../errors/trail.js';
import { resolveCallType } from '../../registry/declared-types/resolve-type.js';
import { borrow, DEFAULT_VIEW, giveBack, type View, viewOf } from '../../registry/fields/view.js';
import { ANY } from '../../registry/types/built-ins.js';
import type { TypeNode } from '../../registry/types/type-node.js';
import { type Layout, TABS } from '../../wire/output/layout.js';
import { writeNull } from '../../wire/output/output.js';
import { dropBatch, endBatching, startBatching } from '../../wire/output/text-batch.js';
import { choice } from '../settings/choice.js';
import { checkFlags } from '../settings/flags.js';
import type { Encode, WritePlan } from '../write/contract.js';
import { refuseCode } from '../write/entries.js';
import type { MarshalOptions } from '../write/options.js';
import { withoutObjectKeys } from '../write/secrets.js';
import { checkAvailable, leaveObjects, type WriteSettings, type WriteState } from '../write/state.js';
import { writePlan } from './write-plan.js';

const NO_OPTIONS: MarshalOptions = {};
const CYCLES = ['error', 'omit'] as const;
const NON_FINITE = ['error', 'null'] as const;

let defaultMaxDepth = DEFAULT_MAX_DEPTH;

/** Sets the nesting limit of every later write that gives no `maxDepth`. */
export function setMarshalMaxDeep(maxDepth: number): void {
  defaultMaxDepth = limitOption('The depth', maxDepth, DEFAULT_MAX_DEPTH);
}

export function callType(options: MarshalOptions): TypeNode {
  return options.type === undefined ? ANY : resolveCallType(options.type);
}

export function planFor(
  flags: number,
  options: MarshalOptions,
  view: View = viewOf(options, options.viewKeys),
): WritePlan {
  return writePlan({
    flags: checkFlags(flags),
    isTyped: options.type !== undefined,
    omitsCycles: choice('cycles', options.cycles, CYCLES) === 'omit',
    isForPlain: options.isForPlain === true,
    keepsPromises: options.keepsPromises,
    isForHash: options.isForHash,
    view,
  });
}

function writeWhole(writer: WriteState, encode: Encode, value: unknown): void {
  const start = writer.mark;
  if (value !== undefined) encode(writer, value);
  if (writer.mark !== start) return;
  refuseCode(value);
  writeNull(writer);
}

/** A value that an encoder or hook writes in the middle of a call. That code may catch the error and go on. */
export function writeNested(writer: WriteState, value: unknown, settings: WriteSettings): void {
  const { length, depth, ancestorCount, isLent } = writer;
  const plan = writePlan(settings);
  try {
    writer.isLent = false;
    writeWhole(writer, plan.encoder(ANY, plan.flags), value);
  } catch (error) {
    writer.length = length;
    writer.depth = depth;
    leaveObjects(writer, ancestorCount);
    throw error;
  } finally {
    writer.isLent = isLent;
  }
}

/** Appends one document. On an error the writer is as it was. A hook may call this on the writer that it is given. */
export function writeDocument(
  writer: WriteState,
  value: unknown,
  flags: number,
  indentation: Layout | undefined,
  given: MarshalOptions | undefined,
  /** Where the document is an item of a streamed array. */
  index?: number,
): void {
  checkAvailable(writer);
  const options = given ?? NO_OPTIONS;
  const { length, depth, ancestorCount, settings, context, writesNonFiniteAsNull, maxDepth, maxBytes, start, layout } =
    writer;
  const { hookText, isLent } = writer;
  let view = DEFAULT_VIEW;
  try {
    view = borrow(viewOf(options, options.viewKeys));
    const plan = planFor(flags, options, view);
    writer.settings = plan;
    writer.isLent = false;
    writer.context = options.context;
    writer.writesNonFiniteAsNull = choice('nonFinite', options.nonFinite, NON_FINITE) === 'null';
    writer.maxDepth = limitOption('maxDepth', options.maxDepth, defaultMaxDepth);
    writer.maxBytes = limitOption('maxBytes', options.maxBytes, DEFAULT_MAX_BYTES);
    writer.start = length;
    writer.layout = indentation ?? TABS;
    writer.hookText = undefined;
    // Within a hook's call, positions are kept that a batch would move.
    if (writer.takesBatches && settings === undefined) startBatching(writer, flags);
    writeWhole(writer, options.encode ?? plan.encoder(callType(options), flags), value);
    endBatching(writer);
    writer.checkSize(writer.length);
  } catch (error) {
    dropBatch(writer);
    writer.length = length;
    writer.depth = depth;
    leaveObjects(writer, ancestorCount);
    throw settle(view.side === undefined ? within(error, index) : withoutObjectKeys(within(error, index)));
  } finally {
    writer.settings = settings;
    writer.isLent = isLent;
    writer.context = context;
    writer.writesNonFiniteAsNull = writesNonFiniteAsNull;
    writer.maxDepth = maxDepth;
    writer.maxBytes = maxBytes;
    writer.start = start;
    writer.layout = layout;
    writer.hookText = hookText;
    giveBack(view);
  }
}
