// The field table: the reference engine for reading a class.

import { type FieldModel, isRest } from '../../registry/fields/field-model.js';
import { isInView } from '../../registry/fields/view.js';
import type { ClassModel } from '../../registry/model/model.js';
import type { RecordNode } from '../../registry/types/type-node.js';
import { enter, next, skipValue } from '../../wire/input/structure.js';
import { CLOSE_BRACE, LOWER_N, OPEN_BRACE } from '../../wire/text/ascii.js';
import { type Entry, fieldKeys, NO_FIELDS } from '../rules/keys.js';
import { WarmUp } from '../settings/warm-up.js';
import type { Decode, ReadField, ReadPlan, ReadTable } from './contract.js';
import {
  fieldDecoder,
  isRequired,
  missingIn,
  type RestEntries,
  readUnknown,
  reportMissing,
  reportRepeats,
  store,
  storeRest,
} from './fields.js';
import { accessFromRoot, draftMaker } from './instances.js';
import { asRefusal, atValues, entriesLeft, type Progress, surveyAt } from './irregular.js';
import { warnOfMissingMetadata } from './metadata-warning.js';
import { isFull, notAnObject, otherCaseKey } from './problems.js';
import type { Reader } from './reader.js';
import type { Refusal } from './refusal.js';
import { restoreDefaults } from './restore.js';

/** The fields that an object has had so far, one bit each. */
type Seen = number[];

/** Bits that fit a small integer in every engine. */
const SEEN_BITS = 30;

const NO_WORDS: Seen = [];

/** Where the field with this index is, in its table and among those that have been seen. */
export function numbered(index: number): Pick<ReadField, 'index' | 'word' | 'bit'> {
  return { index, word: Math.floor(index / SEEN_BITS), bit: 1 << (index % SEEN_BITS) };
}

export function emptyReadTable(model: ClassModel, plan: ReadPlan): ReadTable {
  const create = draftMaker(model, plan.isPartial);
  const table: ReadTable = {
    model,
    plan,
    create,
    fields: [],
    required: [],
    rest: undefined,
    keys: NO_FIELDS,
    warmUp: new WarmUp(),
    read: notAnObject,
  };
  // A bound function takes none of the stack that deep nesting needs.
  table.read = (plan.awaits ? readSurveyed : readObject).bind(undefined, table);
  return table;
}

export function readTable(model: ClassModel, plan: ReadPlan): ReadTable {
  const table = emptyReadTable(model, plan);
  warnOfMissingMetadata(model);
  const compile = (field: FieldModel, index: number, decode: Decode): ReadField => ({
    model: field,
    access: accessFromRoot(field, plan),
    decode,
    // Last, since a literal that begins with a spread is slow to build.
    ...numbered(index),
  });
  const visible = model.fields.filter((field: FieldModel): boolean => isInView(field, plan.view));
  const fields = visible
    .filter((field: FieldModel): boolean => !isRest(field))
    .map((field: FieldModel, index: number): ReadField => compile(field, index, fieldDecoder(field, plan)));
  const rest = visible.find((field: FieldModel): boolean => isRest(field) && !field.readOnly);
  const byModel = new Map(fields.map((field: ReadField): [FieldModel, ReadField] => [field.model, field]));
  table.fields = fields;
  table.required = fields.filter((field: ReadField): boolean => isRequired(field.model, plan));
  table.rest = rest && compile(rest, -1, plan.forItems.decoder((rest.type as RecordNode).value, rest.asString));
  table.keys = fieldKeys(model.fields, (field: FieldModel): ReadField | null => byModel.get(field) ?? null);
  return table;
}

function hasSeen(seen: Seen, { word, bit }: ReadField): boolean {
  return (seen[word] & bit) !== 0;
}

export function reportUnseen({ required }: ReadTable, reader: Reader, seen: Seen): void {
  if (isFull(reader)) return;
  reportMissing(
    required.filter((field: ReadField): boolean => !hasSeen(seen, field)),
    reader,
  );
}

/** Reads the rest of an object that the one pass cannot finish. */
export function finishObject(
  table: ReadTable,
  reader: Reader,
  object: object,
  given: RestEntries,
  progress: Progress,
): object {
  const steps = finishing(table, reader, object, given, progress);
  for (let step = steps.next(); !step.done; ) step = steps.next(step.value(reader));
  return object;
}

/** It yields each field's decoder and gets the value, so that it takes none of the stack that deep nesting needs. */
function* finishing(
  table: ReadTable,
  reader: Reader,
  object: object,
  given: RestEntries,
  progress: Progress,
): Generator<Decode, void> {
  const survey = surveyAt(reader, table.keys, progress.start, progress.depth);
  let sent = given;
  /** Entries whose `null` counts as missing, and so has to take back what an earlier key has set. */
  const unset: Entry<ReadField>[] = [];
  for (const entry of atValues(reader, entriesLeft(reader, survey, progress))) {
    const { field, keyStart, firstStart, valueStart } = entry;
    if (field === undefined) {
      sent = readUnknown(table, reader, keyStart, entry.match, sent);
      continue;
    }
    if (reader.dialect?.refusesOtherCase && !entry.match?.isExact && !field.model.readOnly) {
      skipValue(reader);
      otherCaseKey(reader, keyStart, field.model.key);
      continue;
    }
    const value: unknown = yield field.decode;
    const wasSet = firstStart < keyStart && firstStart <= progress.keyStart && !field.model.readOnly;
    if (value !== undefined) store(field, object, value, keyStart);
    else if (wasSet && reader.bytes[valueStart] === LOWER_N) unset.push(entry);
  }
  if (unset.length > 0) restoreDefaults(table, reader, object, unset, survey);
  storeRest(table, object, sent, progress.start);
  reportRepeats(table, reader, survey);
  if (table.required.length > 0 && !isFull(reader)) reportMissing(missingIn(table, survey), reader);
}

/** Reads only the values that count. */
function readSurveyed(table: ReadTable, reader: Reader): unknown {
  const { pos: start, depth, problems } = reader;
  if (reader.bytes[start] !== OPEN_BRACE) return notAnObject(reader);
  const progress = { start, depth, problemCount: problems.length, keyStart: start, refusal: undefined };
  return finishObject(table, reader, table.create(), undefined, progress);
}

function readObject(table: ReadTable, reader: Reader): unknown {
  const { pos: start, depth } = reader;
  if (reader.bytes[start] !== OPEN_BRACE) return notAnObject(reader);
  if (table.warmUp.finishBefore(depth, reader.end - start)) return table.read(reader);
  const problemCount = reader.problems.length;
  const object = table.create();
  // Most classes need no word but the first, and so no array.
  let seen = 0;
  const allSeen: Seen = table.fields.length > SEEN_BITS ? [] : NO_WORDS;
  let sent: RestEntries;
  let keyStart = start;
  let refusal: Refusal | undefined;
  let more = enter(reader, CLOSE_BRACE);
  try {
    for (; more; more = next(reader, CLOSE_BRACE)) {
      keyStart = reader.pos;
      const match = table.keys.read(reader, reader.caseSensitive);
      const field = match?.value;
      if (match === undefined || !field) {
        sent = readUnknown(table, reader, keyStart, match, sent);
      } else {
        const isRepeated = ((field.word === 0 ? seen : allSeen[field.word]) & field.bit) !== 0;
        if (!match.isExact || (isRepeated && table.plan.rejectsDuplicates)) break;
        const value = field.decode(reader);
        if (value !== undefined) store(field, object, value, keyStart);
        else if (isRepeated) break;
        if (field.word === 0) seen |= field.bit;
        else allSeen[field.word] |= field.bit;
      }
      if (reader.problems.length !== problemCount) break;
    }
  } catch (error) {
    refusal = asRefusal(error);
  }
  table.warmUp.count(reader.pos - start);
  if (more) return finishObject(table, reader, object, sent, { start, depth, problemCount, keyStart, refusal });
  if (sent !== undefined) storeRest(table, object, sent, start);
  if (table.required.length > 0) reportUnseen(table, reader, [seen, ...allSeen.slice(1)]);
  return object;
}
