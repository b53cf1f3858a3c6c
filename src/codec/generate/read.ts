// Generates the `read` of a field table. It expects the keys in declared order, and compares them in place.
// Any other key is looked up in the table, and a value with no shortcut goes to the table's own decoder.
// It leaves its one pass wherever the table's `readObject` does, and for the same `finishObject`.

import { creationFailed } from '../../registry/declarations/instances.js';
import type { Access } from '../../registry/fields/field-model.js';
import { type TypeNode, withoutNull } from '../../registry/types/type-node.js';
import { enter, next, skipSpace } from '../../wire/input/structure.js';
import { CLOSE_BRACE, OPEN_BRACE, SPACE } from '../../wire/text/ascii.js';
import { encodeUtf8 } from '../../wire/text/platform.js';
import type { Decode, ReadField, ReadTable } from '../read/contract.js';
import { readUnknown, setterFailed, storeRest } from '../read/fields.js';
import { asRefusal } from '../read/irregular.js';
import { notAnObject } from '../read/problems.js';
import { finishObject, reportUnseen } from '../read/table.js';
import { type Code, canGenerate, join, js, NOTHING, Unit } from './code.js';
import { nextEntry, readValue, shortcutsOf } from './read-shortcuts.js';
import { matchBytes } from './words.js';

function seenWord({ word }: ReadField): Code {
  return js`seen${word}`;
}

export function setValue(access: Access, unit: Unit): Code {
  return access.name === undefined ? js`${unit.use(access)}.set(object, v)` : js`object[${access.name}] = v`;
}

const SCALARS = new Set<TypeNode['kind']>(['string', 'number', 'boolean', 'bigint', 'date', 'enum']);

/** A scalar that has a problem gives `undefined`. A container gives what could be read. */
function mayFailInPart(type: TypeNode): boolean {
  return !SCALARS.has(withoutNull(type).kind);
}

function fieldCase(table: ReadTable, field: ReadField, unit: Unit): Code {
  const { index, model } = field;
  const key = encodeUtf8(`${JSON.stringify(model.key)}:`);
  const isSeen = js`${seenWord(field)} & ${field.bit}`;
  // The table's decoder ignores the value, or converts it.
  const shortcuts =
    model.readOnly || model.intake ? [] : shortcutsOf(model.type, model.asString, { unit, plan: table.plan });
  return js`case ${index}:
    if (isFound || (${matchBytes(key)})) {
      if (isFound) {
        isFound = false;
      } else {
        keyStart = at;
        at += ${key.length};
        if (bytes[at] <= ${SPACE}) at = bytes[at] === ${SPACE} && bytes[at + 1] > ${SPACE} ? at + 1 : ${unit.use(skipSpace)}(bytes, at);
      }
      ${table.plan.rejectsDuplicates ? js`if (${isSeen}) break onePass;` : NOTHING}
      ${readValue(shortcuts, field.decode, unit)}
      if (v !== undefined) { storing = ${index}; ${setValue(field.access, unit)}; storing = -1; }
      else if (${isSeen} || r.problems.length !== problemCount) break onePass;
      ${mayFailInPart(model.type) ? js`if (r.problems.length !== problemCount) break onePass;` : NOTHING}
      ${seenWord(field)} |= ${field.bit};
      ${nextEntry(CLOSE_BRACE, js`break entries`, unit)}
      expected = ${index + 1};
    }`;
}

function checkRequired(table: ReadTable, words: readonly Code[], unit: Unit): Code {
  const { required } = table;
  if (required.length === 0) return NOTHING;
  const hasAll = required.map((field: ReadField): Code => js`${seenWord(field)} & ${field.bit}`);
  const report = js`${unit.use(reportUnseen)}(${unit.use(table)}, r, [${join(words, js`, `)}])`;
  return js`if (!(${join(hasAll, js` && `)})) ${report};`;
}

export function createObject({ model, plan, create }: ReadTable, unit: Unit): Code {
  if (model.construct !== undefined) return js`object = {};`;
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
  const words = fields.filter(({ bit }: ReadField): boolean => bit === 1).map(seenWord);
  return unit.build(js`function readGenerated(r) {
    const bytes = r.bytes, view = r.view, start = r.pos, depth = r.depth, problemCount = r.problems.length;
    if (bytes[start] !== ${OPEN_BRACE}) return ${unit.use(notAnObject)}(r);
    let object, v, sent, refusal, keyStart = 0, expected = 0, isFound = false, storing = -1;
    ${words.map((word: Code): Code => js`let ${word} = 0;`)}
    ${createObject(table, unit)}
    onePass: {
      if (${unit.use(enter)}(r, ${CLOSE_BRACE})) try {
        entries: for (let at = r.pos; ; at = r.pos) {
          switch (expected) {
            ${fields.map((field: ReadField): Code => fieldCase(table, field, unit))}
          }
          keyStart = r.pos = at;
          const match = ${unit.use(table.keys)}.read(r, r.caseSensitive);
          if (match !== undefined && match.value !== null) {
            if (!match.isExact) break onePass;
            expected = match.value.index;
            isFound = true;
          } else {
            sent = ${unit.use(readUnknown)}(${unit.use(table)}, r, keyStart, match, sent);
            if (r.problems.length !== problemCount) break onePass;
            if (!${unit.use(next)}(r, ${CLOSE_BRACE})) break;
          }
        }
      } catch (error) {
        refusal = ${unit.use(asRefusal)}(storing < 0 ? error : ${unit.use(setterFailed)}(${unit.use(fields)}[storing], keyStart, error));
        break onePass;
      }
      ${table.rest === undefined ? NOTHING : js`${unit.use(storeRest)}(${unit.use(table)}, object, sent, start);`}
      ${checkRequired(table, words, unit)}
      return object;
    }
    return ${unit.use(finishObject)}(${unit.use(table)}, r, object, sent, { start, depth, problemCount, keyStart, refusal });
  }`);
}
