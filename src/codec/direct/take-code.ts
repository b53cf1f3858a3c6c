// Generates the takers of classes, arrays and records. The draft of an array or a record is the result, with drafts
// for its values. The draft of a class is a `Reading`, followed by each field's index and value, in the order of the keys.
import {
  type ListNode,
  namesClass,
  type RecordNode,
  type TypeNode,
  withoutNull,
} from '../../registry/types/type-node.js';
import { type Code, join, js, NOTHING, type Unit } from '../generate/code.js';
import { keepsRules } from '../generate/keywords.js';
import { createObject, setValue } from '../generate/read.js';
import { isJsonScalar } from '../plain/forms.js';
import type { ReadField, ReadPlan, ReadTable } from '../read/contract.js';
import { setterFailed, sparesNull } from '../read/fields.js';
import { isBareRecord } from '../rules/collections.js';
import { addEntry } from '../rules/entries.js';
import { ENTRY_SIZE, entrySize, fieldsSize } from './size.js';
import { giveUpIf, type Target, takeValue } from './take-values.js';
import { FIRST_VALUE, type Taker } from './taking.js';

/** Runs the code for each `key` of the object `given`, if `PlainSource` would read its properties. */
function forKeys(code: Code, size: number, unit: Unit): Code {
  // `in` tells the engine the shape, which makes the prototype free.
  const isUsual = js`!(Symbol.iterator in given) && Object.getPrototypeOf(given) === Object.prototype`;
  const isRecord = js`!Array.isArray(given) && ((${isUsual}) || ${unit.use(isBareRecord)}(given))`;
  return js`
    ${giveUpIf(js`!(${isRecord}) || !t.open(${size})`, unit)}
    let time = 0, units = 0;
    for (const key in given) if (Object.prototype.hasOwnProperty.call(given, key)) { ${code} }
    t.close(units);`;
}

/** Finishes the value `v`. */
function buildValue(type: TypeNode, quoted: boolean, { unit, takerOf }: Target): Code {
  const taker = namesClass(type) ? takerOf(withoutNull(type), quoted) : undefined;
  return taker === undefined ? NOTHING : js`if (v !== null) v = ${unit.use(taker)}.build(t, v);`;
}

function takeField(field: ReadField, table: ReadTable, target: Target): Code {
  const { unit } = target;
  const { readOnly, type, asString } = field.model;
  const needsType = js`v !== null || !${unit.use(sparesNull)}(${unit.use(field.model)})`;
  const take = readOnly
    ? js`${giveUpIf(js`!${unit.use(isJsonScalar)}(v)`, unit)} continue;`
    : js`if (${needsType}) { ${takeValue(type, asString, field.decode, target)} }`;
  return js`case ${field.index}:
    if ((draft[${FIRST_VALUE + field.index}] = v) === undefined) continue;
    ${take}
    ${table.required.includes(field) ? js`missing--;` : NOTHING}
    break;`;
}

function buildField({ index, model, access }: ReadField, target: Target): Code {
  if (model.readOnly) return NOTHING;
  return js`case ${index}:
    ${buildValue(model.type, model.asString, target)}
    isStoring = true; ${setValue(access, target.unit)}; isStoring = false;
    break;`;
}

export function generateClassTaker(table: ReadTable, target: Target): Taker | undefined {
  const { unit } = target;
  const { fields, required, model } = table;
  const keys = fields.map((field: ReadField): string => field.model.key);
  const indexes = new Map(keys.map((key: string, index: number): [string, number] => [key, index]));
  const refusesUnknown = js`${model.options.disallowUnknownFields === true} || t.reader.disallowUnknownFields`;
  const entry = js`
    const index = keys[expected] === key ? expected : ${unit.use(indexes)}.get(key);
    if (index === undefined) {
      ${giveUpIf(js`${refusesUnknown} || ${unit.use(table.keys)}.find(key, false) !== undefined`, unit)}
      continue;
    }
    expected = index === ${fields.length - 1} ? 0 : index + 1;
    let v = given[key];
    switch (index) { ${fields.map((field: ReadField): Code => takeField(field, table, target))} }
    if (v !== undefined) { draft[count++] = index; draft[count++] = v; }`;
  const firstStep = FIRST_VALUE + fields.length;
  // Unlike `new Array`, a literal is made without a call, at any length.
  const slots = Array.from({ length: 3 * fields.length + 1 }, (): Code => js`none`);
  return unit.build(js`{
    take(t, given) {
      const keys = ${unit.use(keys)}, none = undefined;
      const draft = t.lastReading = [t.lastReading, given, keys, ${join(slots, js`, `)}];
      let expected = 0, count = ${firstStep}, missing = ${required.length};
      ${forKeys(entry, fieldsSize(fields), unit)}
      ${giveUpIf(js`missing !== 0`, unit)}
      return draft;
    },
    build(t, draft) {
      let object, index = 0, isStoring = false;
      ${createObject(table, unit)}
      try {
        for (let at = ${firstStep}; (index = draft[at]) !== undefined; at += 2) {
          let v = draft[at + 1];
          switch (index) { ${fields.map((field: ReadField): Code => buildField(field, target))} }
        }
      } catch (error) {
        const field = ${unit.use(fields)}[index];
        t.trail.push(field.model.key);
        throw isStoring ? ${unit.use(setterFailed)}(field, 0, error) : error;
      }
      return object;
    },
  }`);
}

/** `loop` sets `key` for each entry of the draft. */
function buildEntries(loop: Code, type: TypeNode, quoted: boolean, target: Target): Code {
  return js`build(t, draft) {
    let key;
    try {
      for (${loop}) {
        let v = draft[key];
        ${buildValue(type, quoted, target)}
        draft[key] = v;
      }
    } catch (error) {
      t.trail.push(key);
      throw error;
    }
    return draft;
  }`;
}

export function generateArrayTaker(type: ListNode, quoted: boolean, plan: ReadPlan, target: Target): Taker | undefined {
  const { unit } = target;
  const { item } = type;
  const keeps = keepsRules(type, js`items`, unit) ?? js`false`;
  const isArray = js`Array.isArray(given) && given.constructor === Array && Object.getPrototypeOf(given) === Array.prototype`;
  return unit.build(js`{
    take(t, given) {
      ${giveUpIf(js`!(${isArray}) || !t.open(given.length * ${ENTRY_SIZE})`, unit)}
      const items = Array.prototype.slice.call(given);
      ${giveUpIf(js`!(${keeps})`, unit)}
      let time = 0, units = 0;
      for (let index = 0; index < items.length; index++) {
        let v = items[index];
        ${takeValue(item, quoted, plan.decoder(item, quoted), target)}
        items[index] = v;
      }
      t.close(units);
      return items;
    },
    ${buildEntries(js`key = 0; key < draft.length; key++`, item, quoted, target)}
  }`);
}

export function generateRecordTaker(
  { value }: RecordNode,
  quoted: boolean,
  plan: ReadPlan,
  target: Target,
): Taker | undefined {
  const { unit } = target;
  const entry = js`
    let v = given[key];
    keys.push(key);
    reading.push(v);
    t.room -= ${unit.use(entrySize)}(key);
    ${takeValue(value, quoted, plan.decoder(value, quoted), target)}
    ${unit.use(addEntry)}(record, key, v);`;
  return unit.build(js`{
    take(t, given) {
      const record = {}, keys = [], reading = t.lastReading = [t.lastReading, given, keys];
      ${forKeys(entry, 0, unit)}
      return record;
    },
    ${buildEntries(js`key of Object.keys(draft)`, value, quoted, target)}
  }`);
}
