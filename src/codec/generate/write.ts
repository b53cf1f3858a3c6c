// Generates the `write` of a field table. A value with no shortcut goes to the table's own `writeField`.

import { within } from '../../errors/trail.js';
import type { Access } from '../../registry/members.js';
import { COMMA, OPEN_BRACE } from '../../wire/ascii.js';
import { toWords } from '../../wire/words.js';
import type { Encode } from '../contracts.js';
import { Flags, hasFlag, isPretty } from '../flags.js';
import { holderValue } from '../write/spread.js';
import { enterObject, leaveObject } from '../write/state.js';
import { type WriteField, type WriteStep, type WriteTable, writeField } from '../write/table.js';
import type { Writer } from '../write/writer.js';
import { type Code, canGenerate, join, js, NOTHING, Unit } from './code.js';
import { storeWords } from './words.js';
import {
  anyTest,
  callOut,
  close,
  LINE_BREAK,
  NULL,
  open,
  type Shortcut,
  shortcutsOf,
  type Target,
  VALUE_ROOM,
  writeMatch,
} from './write-shortcuts.js';

function getValue(access: Access, unit: Unit): Code {
  return access.name === undefined ? js`${unit.use(access)}.get(object)` : js`object[${access.name}]`;
}

/** Given that one of the shortcuts' tests holds. */
function unlessOmitted({ model, flags }: WriteField, shortcuts: readonly Shortcut[], write: Code): Code {
  const omitsEmpty = hasFlag(flags, Flags.OmitEmpty);
  if (!omitsEmpty && !model.omitNull) return write;
  const tests = shortcuts.flatMap((shortcut: Shortcut): Code[] => {
    const isAsked = omitsEmpty || shortcut === NULL;
    return isAsked && shortcut.isEmpty !== undefined ? [js`(${shortcut.test} && ${shortcut.isEmpty})`] : [];
  });
  return js`if (!(${join([...tests, js`false`], js` || `)})) { ${write} }`;
}

function writeKey({ prefix, words, flags }: WriteField): Code {
  if (!isPretty(flags)) return storeWords(words, prefix.length + 1);
  return js`view.setUint8(at++, ${COMMA}); ${LINE_BREAK} ${storeWords(toWords(prefix), prefix.length)}`;
}

function fieldCode(field: WriteField, target: Target): Code {
  const { unit } = target;
  const shortcuts = shortcutsOf(field.model.type, field.flags, target);
  const write = unlessOmitted(field, shortcuts, js`${writeKey(field)} ${writeMatch(shortcuts)}`);
  const otherwise = js`at = ${unit.use(putField)}(${unit.use(field)}, w, at, v, room); view = w.view;`;
  return js`key = ${field.model.key}; v = ${getValue(field.model.access, unit)};
    if (${anyTest(shortcuts)}) { ${write} } else if (v !== undefined) { ${otherwise} }`;
}

/** Equals `callOut` of `writeField`, with less source for each field. */
function putField(field: WriteField, writer: Writer, at: number, value: unknown, room: number): number {
  writer.length = at;
  writeField(field, writer, value);
  writer.reserve(room);
  return writer.length;
}

function stepCode(step: WriteStep, target: Target): Code {
  const { unit } = target;
  if (step.kind === 'field') return fieldCode(step, target);
  if (step.kind === 'spread') return js`key = undefined; ${callOut(js`${unit.use(step.encode)}(w, object)`)}`;
  return js`
    key = undefined;
    v = ${unit.use(holderValue)}(${unit.use(step.model)}, object);
    if (v !== undefined) {
      const object = v;
      ${step.steps.map((inner: WriteStep): Code => stepCode(inner, target))}
    }`;
}

export function generateWrite(table: WriteTable): Encode | undefined {
  const { fields, nests, plan } = table;
  if (!canGenerate(fields.length)) return undefined;
  const unit = new Unit();
  const target: Target = { unit, plan };
  const size = fields.reduce((sum: number, { prefix }: WriteField): number => sum + prefix.length + VALUE_ROOM, 2);
  return unit.build(js`function writeGenerated(w, object) {
    ${nests ? js`if (!${unit.use(enterObject)}(w, object, ${unit.use(table)})) return;` : NOTHING}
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
