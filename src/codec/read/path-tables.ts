// Reads a class whose fields have paths, around either engine. Each object of the wire gets a table of its own.
//
// An outer object is read into a list, and the instance gets those values once its own object has ended. So a later
// duplicate of an outer key has nothing to take back.

import { type Access, type FieldModel, isRest, keysTo } from '../../registry/fields/field-model.js';
import { byOuterKey, hasPath, isOuter, type Outer, wholeField } from '../../registry/fields/paths.js';
import { skipValue } from '../../wire/input/structure.js';
import { LOWER_N, OPEN_BRACE } from '../../wire/text/ascii.js';
import { type Entry, fieldKeys } from '../rules/keys.js';
import type { Decode, OuterTable, ReadField, ReadTable } from './contract.js';
import { isRequired, setterFailed } from './fields.js';
import { invalid } from './problems.js';
import type { Reader } from './reader.js';
import type { Mark, Run } from './run.js';
import { surveyFields } from './survey.js';
import { emptyReadTable, numbered } from './table.js';

/** By the indexes of a table's fields. That of an outer object is such a list again. */
type Values = unknown[];

/** Is given each table once it is filled, and may replace its `read`. */
type Engine = (table: ReadTable) => void;

const NO_VALUES: Readonly<Values> = [];

function itemAccess(index: number): Access {
  return {
    get: (values: object): unknown => (values as Values)[index],
    set(values: object, value: unknown): void {
      (values as Values)[index] = value;
    },
    name: String(index),
  };
}

/** For a value that is no object. `null` counts as missing where it would in a field whose type is a class. */
export function refuseAsOuter({ required, isIgnored }: OuterTable, run: Run, at: Mark, isNull: boolean): void {
  const refusesNull = required.length > 0 || run.rejectsNull || run.dialect !== undefined;
  if (!isIgnored && (refusesNull || !isNull)) invalid(run, at, 'object', 'Send an object.');
}

function outerDecoder(outer: OuterTable): Decode {
  return (reader: Reader): unknown => {
    const start = reader.pos;
    if (reader.bytes[start] === OPEN_BRACE) return outer.table.read(reader);
    skipValue(reader);
    refuseAsOuter(outer, reader, start, reader.bytes[start] === LOWER_N);
    return NO_VALUES;
  };
}

class PathReader {
  readonly #table: ReadTable;
  readonly #engine: Engine;
  /** The fields in the view. */
  readonly #fields: ReadonlyMap<FieldModel, ReadField>;
  readonly topLevel: ReadTable;
  /** The outer objects of the innermost instance that is being read. */
  #pending: Values = [];

  constructor(table: ReadTable, engine: Engine) {
    this.#table = table;
    this.#engine = engine;
    this.#fields = new Map(table.fields.map((field: ReadField): [FieldModel, ReadField] => [field.model, field]));
    const { model, plan, create, rest } = table;
    this.topLevel = this.#filled(Object.assign(emptyReadTable(model, plan), { create, rest }), model.fields, true);
  }

  readonly read = (reader: Reader): unknown => {
    const start = reader.pos;
    const before = this.#pending;
    const values: Values = [];
    let object: unknown;
    this.#pending = values;
    try {
      object = this.topLevel.read(reader);
    } finally {
      this.#pending = before;
    }
    this.#store(reader, start, this.topLevel, values, object as object);
    return object;
  };

  #store(reader: Reader, start: number, { fields }: ReadTable, values: Values, object: object): void {
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      if (value === undefined) continue;
      const { outer, whole } = fields[index];
      if (outer !== undefined) this.#store(reader, start, outer.table, value as Values, object);
      try {
        whole?.access.set(object, value);
      } catch (error) {
        throw setterFailed(whole as ReadField, this.#keyStart(reader, start, whole), error);
      }
    }
  }

  /** Only an error needs to know where a key stands. */
  #keyStart(reader: Reader, start: number, field: ReadField | undefined): number {
    reader.pos = start;
    const { entries } = surveyFields(reader, this.#table);
    return entries.find((entry: Entry<ReadField>): boolean => entry.field === field)?.keyStart ?? start;
  }

  #filled(table: ReadTable, models: readonly FieldModel[], isTop: boolean): ReadTable {
    const fields: ReadField[] = [];
    const byModel = new Map<FieldModel, ReadField>();
    for (const entry of byOuterKey(models.filter((model: FieldModel): boolean => !isRest(model)))) {
      const index = fields.length;
      const first = isOuter(entry)
        ? (models.find((model: FieldModel): boolean => hasPath(model) && model.key === entry.key) as FieldModel)
        : entry;
      const field = isOuter(entry) ? this.#outerField(entry, first, index, isTop) : this.#field(entry, index, isTop);
      if (field === undefined) continue;
      fields.push(field);
      byModel.set(first, field);
    }
    table.fields = fields;
    table.required = fields.filter(({ model }: ReadField): boolean => isRequired(model, table.plan));
    table.keys = fieldKeys(models, (model: FieldModel): ReadField | null => byModel.get(model) ?? null);
    this.#engine(table);
    return table;
  }

  /** Gives nothing for a field outside the view. */
  #field(model: FieldModel, index: number, isTop: boolean): ReadField | undefined {
    const whole = this.#fields.get(wholeField(model));
    if (whole === undefined) return undefined;
    if (isTop) return { ...whole, ...numbered(index), whole };
    const access = itemAccess(index);
    return { ...numbered(index), model: { ...model, access, holders: [] }, access, decode: whole.decode, whole };
  }

  /** Gives nothing where all of its fields are outside the view. */
  #outerField({ key, fields }: Outer, first: FieldModel, index: number, isTop: boolean): ReadField | undefined {
    const { model: owner, plan } = this.#table;
    const visible = fields.filter((field: FieldModel): boolean => this.#fields.has(wholeField(field)));
    if (visible.length === 0) return undefined;
    const create = (): Values => [];
    const table = this.#filled(
      Object.assign(emptyReadTable({ ...owner, create, construct: undefined }, plan), { create }),
      fields,
      false,
    );
    const required = visible
      .filter((field: FieldModel): boolean => isRequired(field, plan))
      .map((field: FieldModel): FieldModel => ({ ...field, key, innerKeys: keysTo(field) }));
    const isIgnored = visible.every(({ readOnly }: FieldModel): boolean => readOnly);
    const item = itemAccess(index);
    const access: Access = isTop
      ? {
          get: (): unknown => item.get(this.#pending),
          set: (_: object, value: unknown): void => item.set(this.#pending, value),
        }
      : item;
    // Generated code has no shortcut for raw JSON, and so calls `decode`.
    const model: FieldModel = {
      ...first,
      type: { kind: 'raw' },
      access,
      holders: [],
      required: required.length > 0,
      staysRequired: true,
      readOnly: false,
      writeOnly: false,
      cannotSet: false,
    };
    const outer = { table, required, isIgnored };
    return { ...numbered(index), model, access, decode: outerDecoder(outer), outer };
  }
}

export function pathsDecoder(table: ReadTable, engine: Engine): Decode {
  const { topLevel, read } = new PathReader(table, engine);
  table.topLevel = topLevel;
  return read;
}
