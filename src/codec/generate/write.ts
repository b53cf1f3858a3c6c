// Generates the `write` of a field table. A value with no shortcut goes to the table's own `writeField`.

import { within } from '../../errors/trail.js';
import type { FieldModel } from '../../registry/fields/field-model.js';
import { toWords } from '../../wire/output/words.js';
import { COMMA, OPEN_BRACE } from '../../wire/text/ascii.js';
import { fallbackOf } from '../rules/row-getters.js';
import { isPretty } from '../settings/flags.js';
import type { Encode, WriteField, WriteStep, WriteTable } from '../write/contract.js';
import { holderValue } from '../write/spread.js';
import { enterObject, leaveObject, type WriteState } from '../write/state.js';
import { keyedFields, writeField, writeSteps } from '../write/table.js';
import { type Code, canGenerate, js, NOTHING, Unit } from './code.js';
import { hasPrototype } from './own-test.js';
import { storeWords } from './words.js';
import { anyTest, casesOf, type Target, unlessOmitted } from './write-cases.js';
import { callOut, close, LINE_BREAK, open, VALUE_ROOM, writeMatch } from './write-shortcuts.js';

/** Equals `shownValue`, and leaves the value in `v`. */
export function getValue(field: FieldModel, unit: Unit): Code {
  const [{ access }, fallback] = [field, fallbackOf(field)];
  const get = access.name === undefined ? js`${unit.use(access)}.get(object)` : js`object[${access.name}]`;
  return fallback === null ? js`v = ${get};` : js`if ((v = ${get}) === undefined) v = ${unit.use(fallback)}(object);`;
}

/** Stands before the statement that writes the value `v`. */
export function unlessDefault({ isDefault }: WriteField, writer: Code, unit: Unit): Code {
  return isDefault === undefined
    ? NOTHING
    : js`if (${unit.use(isDefault)}(v, object) && !${writer}.writesDefaults) {} else`;
}

function writeKey({ prefix, words, flags }: WriteField): Code {
  if (!isPretty(flags)) return storeWords(words, prefix.length + 1);
  return js`view.setUint8(at++, ${COMMA}); ${LINE_BREAK} ${storeWords(toWords(prefix), prefix.length)}`;
}

function fieldCode(field: WriteField, target: Target): Code {
  const { unit } = target;
  const cases = casesOf(field.model.type, target);
  const write = unlessOmitted(field, cases, js`${writeKey(field)} ${writeMatch(cases, field.flags, target)}`);
  const otherwise = js`at = ${unit.use(putField)}(${unit.use(field)}, w, at, v, room) | 0; view = w.view;`;
  return js`key = ${field.model.key}; ${getValue(field.model, unit)}
    ${unlessDefault(field, js`w`, unit)} if (${anyTest(cases)}) { ${write} } else if (v !== undefined) { ${otherwise} }`;
}

/** Equals `callOut` of `writeField`, with less source for each field. */
function putField(field: WriteField, writer: WriteState, at: number, value: unknown, room: number): number {
  writer.length = at;
  writeField(field, writer, value);
  writer.reserve(room);
  return writer.length;
}

function stepCode(step: WriteStep, target: Target): Code {
  const { unit } = target;
  if (step.kind === 'field') return fieldCode(step, target);
  if (step.kind === 'spread') return js`key = undefined; ${callOut(js`${unit.use(step.write)}(w, object, root)`)}`;
  if (step.kind === 'outer')
    return js`key = ${step.entry.model.key}; ${callOut(js`${unit.use(writeField)}(${unit.use(step.entry)}, w, object)`)}`;
  const { field, type } = step.holder;
  const isRow = js`${hasPrototype(Object.prototype, unit)} && v[Symbol.iterator] === undefined`;
  return js`
    key = undefined;
    v = ${unit.use(holderValue)}(${unit.use(field)}, object);
    if (v === undefined) {
    } else if ((${hasPrototype(type.prototype, unit)}) || (${isRow})) {
      const object = v;
      ${step.steps.map((inner: WriteStep): Code => stepCode(inner, target))}
    } else {
      ${callOut(js`${unit.use(writeSteps)}(${unit.use(step.stepsFor)}(v), w, v, root)`)}
    }`;
}

export function generateWrite(table: WriteTable): Encode | undefined {
  const { nests, plan } = table;
  const fields = keyedFields(table);
  if (!canGenerate(fields.length)) return undefined;
  const unit = new Unit();
  const target: Target = { unit, plan };
  const size = fields.reduce((sum: number, { prefix }: WriteField): number => sum + prefix.length + VALUE_ROOM, 2);
  return unit.build(js`function writeGenerated(w, object) {
    ${nests ? js`if (!${unit.use(enterObject)}(w, object, ${unit.use(table)})) return;` : NOTHING}
    const root = object;
    let at = w.length, key;
    ${open(target, size, fields.length)}
    try {
      ${table.steps.map((step: WriteStep): Code => stepCode(step, target))}
    } catch (error) {
      throw ${unit.use(within)}(error, key);
    }
    ${close(target, OPEN_BRACE)}
    w.length = at;
    ${nests ? js`${unit.use(leaveObject)}(w);` : NOTHING}
  }`);
}
