// The field table: the reference engine for writing a class.

import { within } from '../../errors/trail.js';
import { prototypeOf } from '../../registry/dispatch/rules.js';
import { type FieldModel, type Holder, isRest } from '../../registry/fields/field-model.js';
import { byOuterKey, isOuter, type Outer } from '../../registry/fields/paths.js';
import { isInView, isWritten } from '../../registry/fields/view.js';
import type { ClassModel } from '../../registry/model/model.js';
import { attempt } from '../../registry/support/attempt.js';
import { containsType, type TypeNode, withoutNull } from '../../registry/types/type-node.js';
import { closeContainer, nestedTooDeep, openContainer, startEntry, writeBytes } from '../../wire/output/output.js';
import { putWords, toWords } from '../../wire/output/words.js';
import { entryBytes } from '../../wire/output/write-string.js';
import { OPEN_BRACE } from '../../wire/text/ascii.js';
import { defaultTest } from '../rules/initial-values.js';
import { byClass, inlinedField, objectRule } from '../rules/object-rule.js';
import { shownValue } from '../rules/row-getters.js';
import { Flags, hasFlag, isPretty } from '../settings/flags.js';
import { forValue } from '../settings/passing.js';
import { WarmUp } from '../settings/warm-up.js';
import type { WriteField, WriteHolder, WriteOuter, WritePlan, WriteStep, WriteTable } from './contract.js';
import { isEmpty, refuseCode } from './entries.js';
import { guardedFor, withoutShortcuts } from './secrets.js';
import { extrasWriter, holderValue, notInlinable, restWriter } from './spread.js';
import { enterObject, leaveObject, type WriteState } from './state.js';

/** Types whose values can lead back to the object that holds them. */
const NESTING = new Set<TypeNode['kind']>(['class', 'any', 'untyped', 'lazy']);

function emptyWriteTable(model: ClassModel, plan: WritePlan): WriteTable {
  const warmUp = new WarmUp();
  const write = (writer: WriteState, object: unknown): void => {
    const { isRunning } = warmUp;
    if (isRunning && warmUp.finishBefore(writer.depth, 0)) {
      table.write(writer, object);
      return;
    }
    if (table.nests && !enterObject(writer, object, table)) return;
    const start = isRunning ? writer.mark : 0;
    openContainer(writer);
    writeSteps(table.steps, writer, object as object, object as object);
    closeContainer(writer, OPEN_BRACE, isPretty(plan.flags));
    if (table.nests) leaveObject(writer);
    if (isRunning) warmUp.count(writer.mark - start);
  };
  const table: WriteTable = { model, plan, steps: [], nests: false, warmUp, write };
  return table;
}

export function writeTable(model: ClassModel, plan: WritePlan): WriteTable {
  const table = emptyWriteTable(model, plan);
  const written = writtenOf(model.fields, plan);
  const steps = compileSteps(table, written, 0);
  if (model.knownProperties !== undefined) steps.push({ kind: 'spread', write: extrasWriter(model, plan) });
  table.steps = steps;
  const mayNest = ({ type }: FieldModel): boolean =>
    containsType(type, ({ kind }: TypeNode): boolean => NESTING.has(kind));
  table.nests = model.knownProperties !== undefined || written.some(mayNest);
  return table;
}

/** The fields with a key of their own, inlined ones too, and those in outer objects. */
export function keyedFields({ steps }: Pick<WriteTable, 'steps'>): WriteField[] {
  return steps.flatMap((step: WriteStep): WriteField[] => {
    if (step.kind === 'holder') return keyedFields(step);
    if (step.kind === 'outer') return keyedFields(step.table);
    return step.kind === 'field' ? [step] : [];
  });
}

function writtenOf(fields: readonly FieldModel[], { view }: WritePlan): FieldModel[] {
  return fields.filter((field: FieldModel): boolean => isWritten(field, view) && isInView(field, view));
}

/** Neighbours with one holder become one step, so that the holder is read once. */
function compileSteps(table: WriteTable, fields: readonly FieldModel[], depth: number): WriteStep[] {
  const steps: WriteStep[] = [];
  const entries = byOuterKey(fields);
  for (let start = 0, end = 1; start < entries.length; start = end++) {
    const field = entries[start];
    if (isOuter(field)) {
      steps.push(compileOuter(table, field));
      continue;
    }
    const holder: Holder | undefined = field.holders[depth];
    if (holder !== undefined) {
      while ((entries[end] as Partial<FieldModel> | undefined)?.holders?.[depth] === holder) end++;
      steps.push(compileHolder(table, entries.slice(start, end) as FieldModel[], depth));
    } else if (isRest(field)) {
      steps.push({ kind: 'spread', write: guardedFor(field, restWriter(field, table.model, table.plan)) });
    } else {
      steps.push(compileField(field, table));
    }
  }
  return steps;
}

function compileHolder(table: WriteTable, fields: readonly FieldModel[], depth: number): WriteHolder {
  const holder = fields[0].holders[depth];
  const steps = compileSteps(table, fields, depth + 1);
  const compileFor = (value: object): readonly WriteStep[] => {
    const rule = objectRule(holder.type, value, true);
    if (rule.kind === 'shared') throw notInlinable(holder.field, value, 'Its hook, encoder or codec has no fields.');
    if (rule.kind !== 'class') throw notInlinable(holder.field, value);
    if (rule.type === holder.type) return steps;
    const narrowed = fields.map((field: FieldModel): FieldModel => inlinedField(field, depth, prototypeOf(value)));
    return compileSteps(table, writtenOf(narrowed, table.plan), depth + 1);
  };
  return { kind: 'holder', holder, steps, stepsFor: byClass(compileFor) };
}

/** Writes the outer object of paths where no level is left. If it is empty it will be left out, and so needs none. */
function writePastLimit(writer: WriteState, write: () => void): void {
  const start = writer.mark;
  writer.maxDepth++;
  const size = attempt((): number => {
    write();
    return writer.mark - start;
  });
  writer.maxDepth--;
  if (size !== '{}'.length) throw nestedTooDeep(writer);
}

/** An outer object with nothing in it is left out. */
function compileOuter({ model, plan }: WriteTable, { key, fields }: Outer): WriteOuter {
  const table = emptyWriteTable(model, plan);
  table.steps = compileSteps(table, fields, 0);
  const encode = (writer: WriteState, object: unknown): void => {
    const start = writer.mark;
    if (writer.depth < writer.maxDepth) table.write(writer, object);
    else writePastLimit(writer, table.write.bind(undefined, writer, object));
    if (writer.mark - start === '{}'.length) writer.mark = start;
  };
  const flags = plan.flags & ~Flags.OmitEmpty;
  const entry: WriteField = {
    kind: 'field',
    model: { ...fields[0], key },
    ...keyBytes(key, flags),
    flags,
    mayBeRecord: false,
    encode,
    isDefault: undefined,
  };
  return { kind: 'outer', entry, table };
}

function keyBytes(key: string, flags: number): Pick<WriteField, 'prefix' | 'words'> {
  const entry = entryBytes(key, flags, isPretty(flags));
  return { prefix: entry.slice(1), words: toWords(entry) };
}

function compileField(model: FieldModel, { model: owner, plan }: WriteTable): WriteField {
  // A tag is neither left out nor quoted, whatever the call's flags.
  const common = model.tag === undefined ? plan.flags : plan.flags & ~(Flags.OmitEmpty | Flags.NeedQuotes);
  const flags = common | (model.omitEmpty ? Flags.OmitEmpty : 0) | (model.asString ? Flags.NeedQuotes : 0);
  const { prefix, words } = keyBytes(model.key, flags);
  return {
    kind: 'field',
    model: withoutShortcuts(model),
    prefix,
    words,
    flags,
    mayBeRecord: withoutNull(model.type).kind !== 'class',
    encode: guardedFor(model, plan.encoder(model.type, flags)),
    isDefault: model.omitDefault ? defaultTest(model, owner, plan) : undefined,
  };
}

export function isOmitted(field: WriteField, value: unknown): boolean {
  if (value === undefined || (value === null && field.model.omitNull)) return true;
  return hasFlag(field.flags, Flags.OmitEmpty) && isEmpty(value, field.mayBeRecord);
}

export function writeField(field: WriteField, writer: WriteState, value: unknown): void {
  if (isOmitted(field, value)) return;
  const start = writer.mark;
  if (isPretty(field.flags)) {
    startEntry(writer, true);
    writeBytes(writer, field.prefix);
  } else {
    writer.length = putWords(writer, writer.length, field.words, field.prefix.length + 1);
  }
  const valueStart = writer.mark;
  forValue(field.encode, writer, value)(writer, value);
  if (writer.mark !== valueStart) return;
  refuseCode(value);
  writer.mark = start;
}

/** Where to go on after an inlined object. */
interface Resume {
  readonly steps: readonly WriteStep[];
  readonly object: object;
  readonly index: number;
  readonly resume: Resume | undefined;
}

/**
 * `root` is the outermost object, of which `object` may be an inlined part. An iterator, or a call for each inlined
 * object, would take more of the stack than deep nesting can spare.
 */
export function writeSteps(steps: readonly WriteStep[], writer: WriteState, object: object, root: object): void {
  let key: string | undefined;
  let resume: Resume | undefined;
  try {
    for (let index = 0; index < steps.length || resume !== undefined; index++) {
      const step = index < steps.length ? steps[index] : undefined;
      key = step?.kind === 'field' ? step.model.key : undefined;
      if (step === undefined) {
        ({ steps, object, index, resume } = resume as Resume);
      } else if (step.kind === 'field') {
        const value = shownValue(step.model, object);
        if (!step.isDefault?.(value, object) || writer.writesDefaults) writeField(step, writer, value);
      } else if (step.kind === 'outer') {
        key = step.entry.model.key;
        writeField(step.entry, writer, object);
      } else if (step.kind === 'spread') {
        step.write(writer, object, root);
      } else {
        const inner = holderValue(step.holder.field, object);
        if (inner === undefined) continue;
        resume = { steps, object, index, resume };
        steps = step.stepsFor(inner);
        object = inner;
        index = -1;
      }
    }
  } catch (error) {
    throw within(error, key);
  }
}
