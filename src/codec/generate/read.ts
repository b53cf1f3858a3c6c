// Generates the `read` of a field table. It expects the keys in declared order, and compares them in place.
// Any other key is looked up in the table, and a value with no shortcut goes to the table's own decoder.
import { creationFailed } from '../../registry/instances.js';
import type { Access } from '../../registry/members.js';
import { CLOSE_BRACE, COLON, OPEN_BRACE, SPACE } from '../../wire/ascii.js';
import { enter, next, skipSpace } from '../../wire/structure.js';
import { quotedBytes } from '../../wire/write-string.js';
import type { Decode } from '../contracts.js';
import { duplicateKey } from '../read/problems.js';
import {
  notAnObject,
  type ReadField,
  type ReadTable,
  readUnknown,
  reportMissing,
  SEEN_BITS,
  setterFailed,
} from '../read/table.js';
import { type Code, canGenerate, join, js, NOTHING, Unit } from './code.js';
import { nextEntry, readValue, shortcutsOf } from './read-shortcuts.js';
import { matchBytes } from './words.js';

function seenWord({ index }: ReadField): Code {
  return js`seen${Math.floor(index / SEEN_BITS)}`;
}

function seenBit({ index }: ReadField): number {
  return 1 << (index % SEEN_BITS);
}

function markSeen(table: ReadTable, field: ReadField, unit: Unit): Code {
  const mark = js`${seenWord(field)} |= ${seenBit(field)};`;
  if (!table.plan.rejectsDuplicates) return table.required.includes(field) ? mark : NOTHING;
  return js`if (${seenWord(field)} & ${seenBit(field)}) ${unit.use(duplicateKey)}(r, keyStart); ${mark}`;
}

function setValue(access: Access, unit: Unit): Code {
  return access.name === undefined ? js`${unit.use(access)}.set(object, v)` : js`object[${access.name}] = v`;
}

function fieldCase(table: ReadTable, field: ReadField, unit: Unit): Code {
  const { index, model } = field;
  const key = Uint8Array.from([...quotedBytes(model.key, 0), COLON]);
  // The table's decoder ignores the value of one, and keeps that of the other out of messages.
  const isSpecial = model.readOnly || model.writeOnly;
  const shortcuts = isSpecial ? [] : shortcutsOf(model.type, model.asString, { unit, plan: table.plan });
  return js`case ${index}:
    if (isFound || (${matchBytes(key)})) {
      if (isFound) {
        isFound = false;
      } else {
        keyStart = at;
        at += ${key.length};
        if (bytes[at] <= ${SPACE}) at = bytes[at] === ${SPACE} && bytes[at + 1] > ${SPACE} ? at + 1 : ${unit.use(skipSpace)}(bytes, at);
      }
      ${markSeen(table, field, unit)}
      ${readValue(shortcuts, field.decode, unit)}
      if (v !== undefined) { storing = ${index}; ${setValue(field.access, unit)}; storing = -1; }
      ${nextEntry(CLOSE_BRACE, js`break entries`, unit)}
      expected = ${index + 1};
    }`;
}

function checkRequired({ required }: ReadTable, words: readonly Code[], unit: Unit): Code {
  if (required.length === 0) return NOTHING;
  const hasAll = required.map((field: ReadField): Code => js`${seenWord(field)} & ${seenBit(field)}`);
  const report = js`${unit.use(reportMissing)}(${unit.use(required)}, r, [${join(words, js`, `)}])`;
  return js`if (!(${join(hasAll, js` && `)})) ${report};`;
}

function createObject({ model, plan, create }: ReadTable, unit: Unit): Code {
  if (model.create !== undefined || plan.isPartial) return js`object = ${unit.use(create)}();`;
  return js`try {
    object = new ${unit.use(model.prototype.constructor)}();
  } catch (error) {
    throw ${unit.use(creationFailed)}(${unit.use(model.prototype)}, error);
  }`;
}

export function generateRead(table: ReadTable): Decode | undefined {
  const { fields } = table;
  if (!canGenerate(fields.length)) return undefined;
  const unit = new Unit();
  const words = fields.filter(({ index }: ReadField): boolean => index % SEEN_BITS === 0).map(seenWord);
  return unit.build(js`function readGenerated(r) {
    const bytes = r.bytes, view = r.view;
    if (bytes[r.pos] !== ${OPEN_BRACE}) return ${unit.use(notAnObject)}(r);
    let object, v, keyStart = 0, expected = 0, isFound = false, storing = -1;
    ${words.map((word: Code): Code => js`let ${word} = 0;`)}
    ${createObject(table, unit)}
    if (${unit.use(enter)}(r, ${CLOSE_BRACE})) try {
      entries: for (let at = r.pos; ; at = r.pos) {
        switch (expected) {
          ${fields.map((field: ReadField): Code => fieldCase(table, field, unit))}
        }
        keyStart = r.pos = at;
        const field = ${unit.use(table.keys)}.read(r, r.caseSensitive);
        if (field) {
          expected = field.index;
          isFound = true;
        } else {
          ${unit.use(readUnknown)}(${unit.use(table)}, r, object, keyStart);
          if (!${unit.use(next)}(r, ${CLOSE_BRACE})) break;
        }
      }
    } catch (error) {
      throw storing < 0 ? error : ${unit.use(setterFailed)}(${unit.use(fields)}[storing], r, keyStart, error);
    }
    ${checkRequired(table, words, unit)}
    return object;
  }`);
}
