// The common values of each type, which generated code handles itself. The tests see the value as `v`.

import { hookOf } from '../../registry/dispatch/extensions.js';
import { writeRuleOf } from '../../registry/dispatch/rules.js';
import { BOOLEAN, DATE, NUMBER, STRING } from '../../registry/types/built-ins.js';
import {
  type ClassNode,
  type DateNode,
  type EnumValue,
  isArrayType,
  type ListNode,
  type NodeOf,
  type TypeNode,
  unrefined,
  withoutNull,
} from '../../registry/types/type-node.js';
import { timeOf } from '../../wire/output/write-date.js';
import { Flags, hasFlag } from '../settings/flags.js';
import type { WriteField, WritePlan } from '../write/contract.js';
import { type Code, join, js, NOTHING, type Unit } from './code.js';
import { CONSTRUCTOR, hasPrototype } from './own-test.js';

export interface Case {
  /** What the value is, given `test`. */
  readonly type: NodeOf<'string' | 'number' | 'boolean'> | DateNode | ListNode | ClassNode | { readonly kind: 'null' };
  readonly test: Code;
  /** Given `test`, whether `omitEmpty` leaves the value out. Absent if it never does. */
  readonly isEmpty?: Code;
}

export interface Target {
  readonly unit: Unit;
  readonly plan: WritePlan;
}

const NULL: Case = { type: { kind: 'null' }, test: js`v === null`, isEmpty: js`true` };

function classCases(type: ClassNode, { unit, plan }: Target): Case[] {
  // A back-reference that is left out has to take its key back, which the table does.
  if (plan.omitsCycles || writeRuleOf(type.prototype).kind !== 'fields') return [];
  const isRow = js`${CONSTRUCTOR} === Object && v.then === undefined`;
  const isOwn = hasPrototype(type.prototype, unit);
  const unloaded = hookOf('unloaded');
  const isLoaded = unloaded === undefined ? NOTHING : js`&& ${unit.use(unloaded)}(v) === undefined`;
  return [{ type, test: js`typeof v === 'object' && v !== null && ((${isOwn}) || (${isRow})) ${isLoaded}` }];
}

function valueCases(type: TypeNode, target: Target): Case[] {
  const { unit } = target;
  if (type.builtIn !== undefined && writeRuleOf(type.builtIn).kind !== 'builtIn') return [];
  switch (type.kind) {
    case 'string':
      return [{ type, test: js`typeof v === 'string'`, isEmpty: js`v === ''` }];
    case 'number':
      return [{ type, test: js`typeof v === 'number' && v - v === 0`, isEmpty: js`v === 0` }];
    case 'boolean':
      return [{ type, test: js`typeof v === 'boolean'`, isEmpty: js`v === false` }];
    case 'date': {
      const isDate = js`typeof v === 'object' && v !== null && ${CONSTRUCTOR} === ${unit.use(Date)}`;
      return unrefined(type) === DATE ? [{ type, test: js`${isDate} && !Number.isNaN(${unit.use(timeOf)}(v))` }] : [];
    }
    case 'enum':
      // A string is written as itself, member or not, unless it spells a member that is no string.
      return type.values.every((value: EnumValue): boolean => value === null || typeof value === 'string')
        ? valueCases(STRING, target)
        : [];
    case 'any':
    case 'untyped':
      return [STRING, NUMBER, BOOLEAN].flatMap((scalar: TypeNode): Case[] => valueCases(scalar, target));
    case 'list': {
      const test = js`Array.isArray(v) && ${CONSTRUCTOR} === Array`;
      return isArrayType(type) ? [{ type, test, isEmpty: js`(0, v).length === 0` }] : [];
    }
    case 'class':
      return classCases(type, target);
    default:
      return [];
  }
}

export function casesOf(type: TypeNode, target: Target): Case[] {
  // A codec may have a conversion for null.
  return type.kind === 'codec' ? [] : [NULL, ...valueCases(withoutNull(type), target)];
}

export function anyTest(cases: readonly Case[]): Code {
  let tests: Code | undefined;
  for (const { test } of cases) tests = tests === undefined ? test : js`${tests} || ${test}`;
  return tests ?? js`false`;
}

/** Given that one of the tests holds. */
export function onMatch(cases: readonly Case[], handle: (match: Case) => Code): Code {
  let branches: Code | undefined;
  for (let i = cases.length - 1; i >= 0; i--) {
    const code = handle(cases[i]);
    branches = branches === undefined ? code : js`if (${cases[i].test}) { ${code} } else { ${branches} }`;
  }
  return branches ?? NOTHING;
}

/** Given that one of the tests holds. */
export function unlessOmitted({ model, flags }: WriteField, cases: readonly Case[], write: Code): Code {
  const omitsEmpty = hasFlag(flags, Flags.OmitEmpty);
  if (!omitsEmpty && !model.omitNull) return write;
  const tests = cases.flatMap((match: Case): Code[] => {
    const isAsked = omitsEmpty || match === NULL;
    return isAsked && match.isEmpty !== undefined ? [js`(${match.test} && ${match.isEmpty})`] : [];
  });
  return js`if (!(${join([...tests, js`false`], js` || `)})) { ${write} }`;
}
