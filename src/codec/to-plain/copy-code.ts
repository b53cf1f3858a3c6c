// Generates the copies of classes and lists, for the values of write-cases.ts. The code sees the call as `c`, turns
// the value `v` into its copy, and adds the lengths of strings to `units`.
import { within } from '../../errors/trail.js';
import type { ClassNode, ListNode, TypeNode } from '../../registry/types/type-node.js';
import { isoText, timeOf } from '../../wire/output/write-date.js';
import { type Code, js, NOTHING, Unit } from '../generate/code.js';
import { getValue, unlessDefault } from '../generate/write.js';
import { anyTest, type Case, casesOf, onMatch, type Target, unlessOmitted } from '../generate/write-cases.js';
import { isOrdinaryKey } from '../rules/entries.js';
import { entryFlags } from '../settings/flags.js';
import type { WriteField, WritePlan, WriteTable } from '../write/contract.js';
import { needsQuotes } from '../write/scalars.js';
import { enterObject, leaveObject } from '../write/state.js';
import { addPlainEntry, type Copy, copyField } from './copying.js';
import { ENTRY_SIZE, fieldsSize, UNIT_SIZE } from './size.js';

/** What generated code calls for the parts of a value. */
export interface Copies {
  readonly plan: WritePlan;
  /** Whether values of the type are copied sooner by way of text. */
  isForText(type: TypeNode): boolean;
  /** For an object with the fields of the class. `copy` is set late, so that a class can refer to itself. */
  fields(type: ClassNode): { readonly copy: Copy };
  /** For a value that is none of the cases. */
  otherwise(type: TypeNode, flags: number): Copy;
}

interface CopyTarget extends Target {
  readonly copies: Copies;
}

function targetOf(copies: Copies): CopyTarget {
  return { unit: new Unit(), plan: copies.plan, copies };
}

function copyCases(type: TypeNode, target: CopyTarget): Case[] {
  return casesOf(type, target).filter((match: Case): boolean => {
    return match.type.kind !== 'list' || !target.copies.isForText(match.type);
  });
}

const COUNT_UNITS: Code = js`c.size += ${UNIT_SIZE} * units;`;

function copyArray({ item }: ListNode, flags: number, target: CopyTarget): Code {
  const { unit } = target;
  return unit.helper(js`(c, items) {
    const count = items.length;
    c.open(count * ${ENTRY_SIZE});
    const plain = new Array(count);
    let index = 0, units = 0;
    try {
      for (; index < count; index++) {
        let v = items[index];
        ${copyValue(item, entryFlags(flags), target)}
        plain[index] = v ?? null;
      }
    } catch (error) {
      throw ${unit.use(within)}(error, index);
    }
    ${COUNT_UNITS}
    c.close();
    return plain;
  }`);
}

function copyCase({ type }: Case, flags: number, target: CopyTarget): Code {
  const { unit, copies } = target;
  switch (type.kind) {
    case 'null':
      return NOTHING;
    case 'string':
      return js`units += (0, v).length;`;
    case 'number':
    case 'boolean':
      return needsQuotes(flags) ? js`v = Object.is(v, -0) ? '-0' : String(v);` : NOTHING;
    case 'date':
      return js`v = ${unit.use(isoText)}(${unit.use(timeOf)}(v));`;
    case 'list':
      return js`v = ${copyArray(type, flags, target)}(c, v);`;
    case 'class':
      return js`v = ${unit.use(copies.fields(type))}.copy(c, v);`;
  }
}

function copyMatch(cases: readonly Case[], flags: number, target: CopyTarget): Code {
  return onMatch(cases, (match: Case): Code => copyCase(match, flags, target));
}

function copyValue(type: TypeNode, flags: number, target: CopyTarget): Code {
  const cases = copyCases(type, target);
  return js`if (${anyTest(cases)}) { ${copyMatch(cases, flags, target)} }
    else if (v !== undefined) v = ${target.unit.use(target.copies.otherwise(type, flags))}(c, v);`;
}

function fieldCode(field: WriteField, target: CopyTarget): Code {
  const { unit, copies } = target;
  const { key, type } = field.model;
  const cases = copyCases(type, target);
  const isAssigned = isOrdinaryKey(key) && !(key in Object.prototype);
  const add = isAssigned ? js`plain[${key}] = v;` : js`${unit.use(addPlainEntry)}(plain, ${key}, v);`;
  const otherwise = unit.use(copies.otherwise(type, field.flags));
  return js`key = ${key}; ${getValue(field.model, unit)}
    ${unlessDefault(field, js`c.writer`, unit)} if (${anyTest(cases)}) {
      ${unlessOmitted(field, cases, js`${copyMatch(cases, field.flags, target)} ${add}`)}
    } else if (v !== undefined && (v = ${unit.use(copyField)}(${unit.use(field)}, ${otherwise}, c, v)) !== undefined) {
      ${add}
    }`;
}

/** For a table whose steps are these fields. */
export function generateFieldsCopy(table: WriteTable, fields: readonly WriteField[], copies: Copies): Copy | undefined {
  const target = targetOf(copies);
  const { unit } = target;
  return unit.build(js`function copyFields(c, object) {
    ${table.nests ? js`${unit.use(enterObject)}(c.writer, object, ${unit.use(table)});` : NOTHING}
    c.open(${fieldsSize(fields)});
    const plain = {};
    let key, v, units = 0;
    try {
      ${fields.map((field: WriteField): Code => fieldCode(field, target))}
    } catch (error) {
      throw ${unit.use(within)}(error, key);
    }
    ${COUNT_UNITS}
    c.close();
    ${table.nests ? js`${unit.use(leaveObject)}(c.writer);` : NOTHING}
    return plain;
  }`);
}

export function generateCopy(type: TypeNode, flags: number, copies: Copies): Copy | undefined {
  const target = targetOf(copies);
  return target.unit.build(js`function copyValue(c, v) {
    let units = 0;
    ${copyValue(type, flags, target)}
    ${COUNT_UNITS}
    return v;
  }`);
}
