// Reads a parsed object by a class's field table. This is the reference engine, and generated code hands over to it.

import type { PathSegment } from '../../errors/path.js';
import { isDeclared } from '../../registry/declarations/store.js';
import { prototypeOf } from '../../registry/dispatch/rules.js';
import type { FieldModel } from '../../registry/fields/field-model.js';
import { isTag } from '../../registry/model/tag-field.js';
import { descriptorOf } from '../../registry/support/prototypes.js';
import { ANY } from '../../registry/types/built-ins.js';
import { type RecordNode, recordNode, type TypeNode } from '../../registry/types/type-node.js';
import type { Match } from '../../wire/input/key-index.js';
import type { OuterTable, ReadField, ReadPlan, ReadTable } from '../read/contract.js';
import { AS_USUAL } from '../read/dialect.js';
import {
  inDialect,
  noteCaseSensitivity,
  nullIn,
  type RestEntries,
  refusesUnknown,
  refuseUnknown,
  reportMissing,
  restTakes,
  store,
  storeRest,
} from '../read/fields.js';
import { resultField, runIntake } from '../read/intake.js';
import { refuseAsOuter } from '../read/path-tables.js';
import { duplicateKey, invalid, isFull, MAX_ISSUES, objectAdvice, otherCaseKey } from '../read/problems.js';
import type { Refusal } from '../read/refusal.js';
import type { Problem } from '../read/run.js';
import { addEntry } from '../rules/entries.js';
import { isEnvelope } from '../rules/envelopes.js';
import { NO_DATA, outranks } from '../rules/keys.js';
import { AS_SENT } from './containers.js';
import { type Converter, type ConverterOf, converting, convertValue, giving, NULL, picking } from './converter.js';
import { valueOfInput } from './form-values.js';
import {
  type Entries,
  entriesIn,
  Failed,
  formOf,
  Held,
  isJsonScalar,
  isNull,
  isWriteOnly,
  kindOf,
  Live,
  propertyOf,
} from './given.js';
import type { ValueRun } from './value-run.js';

/** A field table with its converters. */
export interface ObjectTable {
  readonly table: ReadTable;
  /** By the indexes of the table's fields. */
  readonly converters: readonly Converter[];
  readonly rest: Converter | undefined;
  /** Setting a field may run users' code, so fields are set in the order of their keys. Otherwise it is that of the class. */
  readonly setsInTurn: boolean;
}

/** How far generated code has got. It has read the fields before `index` and stored them. */
export interface Progress {
  /** The values under the fields' own keys, by index. */
  readonly loaded: readonly unknown[];
  readonly object: object | undefined;
  readonly index: number;
  /** What the field at `index` has given or thrown, and the number of problems before it. */
  readonly value: unknown;
  readonly refusal: Refusal | undefined;
  readonly problemCount: number;
}

const IGNORED: Converter = giving(undefined);
const OUTER: TypeNode = recordNode(ANY);

export function fieldConverter(field: FieldModel, plan: ReadPlan, of: ConverterOf): Converter {
  const inner = of(field.type, field.asString, plan);
  return picking(field.type, (given: unknown, run: ValueRun): Converter => {
    const form = formOf(given);
    if (run.dialect !== undefined && isJsonScalar(form) && !(given instanceof Live && given.mayBeKept)) {
      const value = inDialect(run, field, plan, form, given);
      if (value !== AS_USUAL) return giving(value);
    }
    const use = form === null ? nullIn(field, plan, run) : 'read';
    return use === 'read' ? inner : use === 'stored' ? NULL : IGNORED;
  });
}

export function objectTable(table: ReadTable, of: ConverterOf): ObjectTable {
  const { model, plan, fields, rest } = table;
  const hasSetter = ({ access: { name }, model: field }: ReadField): boolean =>
    !field.readOnly && (name === undefined ? !isTag(field) : descriptorOf(model.prototype, name)?.set !== undefined);
  return {
    table,
    converters: fields.map(
      ({ model: field }: ReadField): Converter =>
        field.readOnly || field.intake ? IGNORED : fieldConverter(field, plan, of),
    ),
    rest: rest && of((rest.model.type as RecordNode).value, rest.model.asString, plan.forItems),
    setsInTurn: table.topLevel !== undefined || fields.some(hasSetter),
  };
}

export function refuseAsObject(given: unknown, run: ValueRun): undefined {
  return invalid(run, given, 'object', objectAdvice(run, kindOf(given)));
}

function entriesFor(table: ReadTable, given: unknown, loaded?: readonly unknown[]): Entries {
  if (given instanceof Live && given.entriesFor !== undefined) return given.entriesFor(table);
  const { fields, keys: names, model: owner } = table;
  const read = (object: object, key: PathSegment): unknown => {
    const field = loaded && names.find(key as string, true)?.value;
    const isLoaded = field && field.model.key === key && !field.model.readOnly && field.index < loaded.length;
    return isLoaded ? loaded[field.index] : propertyOf(object, key);
  };
  const named = fields.filter(({ model }: ReadField): boolean => !model.readOnly);
  const { keys, values } = entriesIn(
    given,
    named.map(({ model }: ReadField): string => model.key),
    read,
  );
  // No user has declared the field of an envelope.
  if (!isEnvelope(owner)) return { keys, values };
  return { keys, values: values.map((value: unknown): unknown => (isWriteOnly(value) ? undefined : value)) };
}

function valuesOfInputs(table: ReadTable, { keys, values }: Entries, run: ValueRun): unknown[] {
  return values.map((value: unknown, index: number): unknown => {
    const field = table.keys.find(keys[index], run.caseSensitive)?.value;
    return field && field.outer === undefined ? valueOfInput(value, field.model, run) : value;
  });
}

/** One object of the input: that of an instance, or an outer object of its paths. */
class ObjectReading {
  readonly keys: readonly string[];
  readonly values: readonly unknown[];
  readonly #of: ObjectTable;
  readonly #level: ReadTable;
  readonly #given: unknown;
  readonly #run: ValueRun;
  readonly #depth: number;
  readonly #root: ObjectReading;
  readonly #object: object;
  readonly #matches: (Match<ReadField | null> | undefined)[] = [];
  /** By the fields of this level: the entry that counts, and the first one that spells the field. */
  readonly #winners: number[] = [];
  readonly #firsts: number[] = [];
  /** By the fields of the class. */
  readonly #results: unknown[] = [];
  readonly #isSent: boolean[] = [];
  readonly #progress: Progress | undefined;
  /** Those of the field that generated code has left off at. They wait for the turn of its key. */
  readonly #waiting: Problem[] | undefined;
  #rest: RestEntries = undefined;

  constructor(
    of: ObjectTable,
    given: unknown,
    run: ValueRun,
    depth: number,
    progress?: Progress,
    root?: ObjectReading,
    level: ReadTable = of.table.topLevel ?? of.table,
  ) {
    this.#of = of;
    this.#level = level;
    this.#given = given;
    this.#run = run;
    this.#depth = depth;
    this.#root = root ?? this;
    this.#progress = progress;
    this.#waiting = progress && run.problems.splice(progress.problemCount);
    const { keys, values } = run.entries(given, depth, level, entriesFor(level, given, progress?.loaded));
    this.keys = keys;
    this.values = run.isByProperty ? valuesOfInputs(level, { keys, values }, run) : values;
    this.#object = root === undefined ? (progress?.object ?? of.table.create()) : root.#object;
    for (let index = 0; index < keys.length; index++) {
      const match = this.values[index] === undefined ? undefined : level.keys.find(keys[index], run.caseSensitive);
      this.#matches.push(match);
      if (!match?.value) continue;
      const at = match.value.index;
      this.#firsts[at] ??= index;
      if (outranks(match, this.#matches[this.#winners[at]])) this.#winners[at] = index;
    }
  }

  /** Deals with the key of an entry. If its value is still to be read, this gives the converter for that. */
  begin(index: number): Converter | undefined {
    const [run, key, match] = [this.#run, this.keys[index], this.#matches[index]];
    if (this.values[index] === undefined) return undefined;
    if (!match?.value) return this.#unknown(index, match);
    const field = match.value;
    const winner = this.#winners[field.index];
    const isUnknown = !outranks(match, this.#matches[winner]);
    const asUnknown = isUnknown ? this.#unknown(index, isNull(this.values[winner]) ? NO_DATA : match) : undefined;
    if (this.#level.plan.rejectsDuplicates && index > this.#firsts[field.index])
      run.under(key, (): unknown => duplicateKey(run, key));
    if (index !== winner) return asUnknown;
    const whole = field.whole ?? field;
    if (field.outer === undefined) this.#root.#isSent[whole.index] = true;
    if (field.model.readOnly) return undefined;
    if (run.dialect?.refusesOtherCase && !match.isExact)
      return run.under(key, (): undefined => otherCaseKey(run, key, field.model.key));
    if (field.outer !== undefined) return converting(OUTER, this.#outer.bind(this, field.outer));
    if (this.#progress !== undefined && field.index <= this.#progress.index) this.#resume(index, field, this.#progress);
    else if (whole.model.intake === undefined) return this.#of.converters[whole.index];
    else
      this.take(
        index,
        run.under(key, (): unknown => this.#intake(whole, this.values[index])),
      );
    return undefined;
  }

  /** Takes what the value of an entry has been read as. */
  take(index: number, value: unknown): void {
    const field = this.#matches[index]?.value;
    if (value === undefined) return;
    if (!field || this.#winners[field.index] !== index) {
      this.#rest ??= {};
      addEntry(this.#rest, this.keys[index], value);
      noteCaseSensitivity(this.#level, this.#run, this.#rest, this.keys[index]);
    } else if (this.#of.setsInTurn) this.#store(field.whole ?? field, value, index);
    else this.#results[field.index] = value;
  }

  end(): object {
    const [run, { fields, required }, { table }] = [this.#run, this.#level, this.#of];
    for (let at = 0; at < this.#results.length; at++)
      if (this.#results[at] !== undefined) this.#store(fields[at], this.#results[at], this.#winners[at]);
    storeRest(this.#level, this.#object, this.#rest, this.#given);
    if (required.length > 0 && !isFull(run))
      reportMissing(
        required.filter(({ index }: ReadField): boolean => this.#winners[index] === undefined),
        run,
      );
    for (const field of this.#root === this ? table.fields : []) {
      if (!field.model.intake?.runsWhenAbsent || field.model.readOnly || this.#isSent[field.index]) continue;
      const value = this.#intake(field, undefined);
      if (value !== undefined) store(field, this.#object, value, this.#given);
    }
    return this.#object;
  }

  #store(field: ReadField, value: unknown, index: number): void {
    try {
      store(field, this.#object, value, this.values[index]);
    } catch (error) {
      throw this.#run.thrownUnder(error, this.keys[index]);
    }
  }

  #unknown(index: number, match: Match<ReadField | null> | undefined): Converter | undefined {
    const [run, level, key, value] = [this.#run, this.#level, this.keys[index], this.values[index]];
    if (restTakes(level, run, key, match)) {
      const isWithheld = isWriteOnly(value) && !level.rest?.model.writeOnly;
      return isWithheld || (level.plan.isMergePatch && isNull(value)) ? undefined : this.#of.rest;
    }
    // Neither a method nor what only a field may take is a key.
    if (match !== undefined || (typeof value !== 'function' && !isWriteOnly(value)))
      run.under(key, (): void => refuseUnknown(level, run, key));
    return undefined;
  }

  #outer(outer: OuterTable, given: unknown, run: ValueRun, depth: number): undefined {
    if (kindOf(given) === 'object')
      readEntries(new ObjectReading(this.#of, given, run, depth, undefined, this.#root, outer.table), run, depth);
    else refuseAsOuter(outer, run, given, formOf(given) === null);
  }

  #resume(index: number, field: ReadField, { index: last, value, refusal }: Progress): void {
    if (field.index < last) return;
    if (refusal !== undefined) throw this.#run.thrownUnder(refusal, this.keys[index]);
    const { problems } = this.#run;
    const problemCount = problems.length;
    problems.push(...(this.#waiting as Problem[]).slice(0, MAX_ISSUES - problemCount));
    this.#run.leave(problemCount, this.keys[index]);
    this.take(index, value);
  }

  #intake({ model }: ReadField, value: unknown): unknown {
    const [run, root, { plan, keys: names }] = [this.#run, this.#root, this.#of.table];
    const depth = this.#depth + (value === undefined ? 0 : 1);
    const asSent = (inner: unknown): unknown =>
      inner instanceof Held || inner instanceof Failed ? convertValue(AS_SENT, inner, run, depth) : inner;
    const given = root.#given;
    const source = given instanceof Live ? given.source : (given as object);
    const holder = (): object => {
      if (source !== undefined && !isDeclared(prototypeOf(source))) return source;
      const copy = {};
      for (const [index, key] of root.keys.entries())
        if (!isWriteOnly(root.values[index]) || names.find(key, false)) addEntry(copy, key, asSent(root.values[index]));
      return copy;
    };
    const sent = { value: asSent(value), holder, source };
    // What an intake is given has passed no converter.
    run.hasMetLive = true;
    run.depth = depth;
    return runIntake(run, { field: resultField(model), plan }, sent, value === undefined ? given : value);
  }
}

function readEntries(reading: ObjectReading, run: ValueRun, depth: number): object {
  for (let index = 0; index < reading.keys.length; index++) {
    const converter = reading.begin(index);
    if (converter !== undefined)
      reading.take(index, convertValue(converter, reading.values[index], run, depth + 1, reading.keys[index]));
  }
  return reading.end();
}

export function convertObject(
  table: ObjectTable,
  given: unknown,
  run: ValueRun,
  depth: number,
  progress?: Progress,
): unknown {
  if (kindOf(given) !== 'object') return refuseAsObject(given, run);
  return readEntries(new ObjectReading(table, given, run, depth, progress), run, depth);
}

/** Whether each key is a field's own, or one that nothing minds. With `inOrder`, they also have the order of the fields. */
export function hasUsualKeys({ table }: ObjectTable, object: object, run: ValueRun, inOrder: boolean): boolean {
  const mindsUnknown = table.rest !== undefined || refusesUnknown(table, run);
  let last = -1;
  for (const key in object) {
    const match = table.keys.find(key, false);
    if (match === undefined && !mindsUnknown) continue;
    if (match?.value?.model.key !== key || (inOrder && match.value.index < last)) return false;
    last = match.value.index;
  }
  return true;
}
