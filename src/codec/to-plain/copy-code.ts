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
import { addPlainEntry, type Copy, copyField, ENTRY_SIZE, fieldsSize, UNIT_SIZE } from './copying.js';

/** What generated code calls for the parts of a value. */
export interface Copies {
  readonly plan: WritePlan;
  /** Whether values of the type are copied sooner by way of text. */
  isForText(type: TypeNode): boolean;
  /** For an object with the fields of the class. `copy` changes as the class is compiled. */
  fields(type: ClassNode): { readonly copy: Copy };
  /** For a value that is none of the cases. */
  otherwise(type: TypeNode, flags: number): Copy;
}

/** What the code of one generated function can refer to. */
interface CopyScope extends Target {
  readonly copies: Copies;
}

function scopeOf(copies: Copies): CopyScope {
  return { unit: new Unit(), plan: copies.plan, copies };
}

function copyCases(type: TypeNode, scope: CopyScope): Case[] {
  return casesOf(type, scope).filter((match: Case): boolean => {
    return match.type.kind !== 'list' || !scope.copies.isForText(match.type);
  });
}

const COUNT_UNITS: Code = js`c.size += ${UNIT_SIZE} * units;`;

function copyArray({ item }: ListNode, flags: number, scope: CopyScope): Code {
  const { unit } = scope;
  return unit.helper(js`(c, items) {
    const count = items.length;
    c.open(count * ${ENTRY_SIZE});
    const plain = new Array(count);
    let index = 0, units = 0;
    try {
      for (; index < count; index++) {
        let v = items[index];
        ${copyValue(item, entryFlags(flags), scope)}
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

function copyCase({ type }: Case, flags: number, scope: CopyScope): Code {
  const { unit, copies } = scope;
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
      return js`v = ${copyArray(type, flags, scope)}(c, v);`;
    case 'class':
      return js`v = ${unit.use(copies.fields(type))}.copy(c, v);`;
  }
}

function copyMatch(cases: readonly Case[], flags: number, scope: CopyScope): Code {
  return onMatch(cases, (match: Case): Code => copyCase(match, flags, scope));
}

function copyValue(type: TypeNode, flags: number, scope: CopyScope): Code {
  const cases = copyCases(type, scope);
  return js`if (${anyTest(cases)}) { ${copyMatch(cases, flags, scope)} }
    else if (v !== undefined) v = ${scope.unit.use(scope.copies.otherwise(type, flags))}(c, v);`;
}

function fieldCode(field: WriteField, scope: CopyScope): Code {
  const { unit, copies } = scope;
  const { key, type } = field.model;
  const cases = copyCases(type, scope);
  const isAssigned = isOrdinaryKey(key) && !(key in Object.prototype);
  const add = isAssigned ? js`plain[${key}] = v;` : js`${unit.use(addPlainEntry)}(plain, ${key}, v);`;
  const otherwise = unit.use(copies.otherwise(type, field.flags));
  return js`key = ${key}; ${getValue(field.model, unit)}
    ${unlessDefault(field, js`c.writer`, unit)} if (${anyTest(cases)}) {
      ${unlessOmitted(field, cases, js`${copyMatch(cases, field.flags, scope)} ${add}`)}
    } else if (v !== undefined && (v = ${unit.use(copyField)}(${unit.use(field)}, ${otherwise}, c, v)) !== undefined) {
      ${add}
    }`;
}

/** For a table whose steps are these fields. */
export function generateFieldsCopy(table: WriteTable, fields: readonly WriteField[], copies: Copies): Copy | undefined {
  const scope = scopeOf(copies);
  const { unit } = scope;
  return unit.build(js`function copyFields(c, object) {
    ${table.nests ? js`${unit.use(enterObject)}(c.writer, object, ${unit.use(table)});` : NOTHING}
    c.open(${fieldsSize(fields)});
    const plain = {};
    let key, v, units = 0;
    try {
      ${fields.map((field: WriteField): Code => fieldCode(field, scope))}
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
  const scope = scopeOf(copies);
  return scope.unit.build(js`function copyValue(c, v) {
    let units = 0;
    ${copyValue(type, flags, scope)}
    ${COUNT_UNITS}
    return v;
  }`);
}
