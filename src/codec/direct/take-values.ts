// The first round's code for one value. It sees the call as `t`, and turns the value `v` into what is to be stored, or
// gives up. It adds the lengths of strings to `units`. Each shortcut equals the type's decoder on the text of the value.

import { isKeyword } from '../../registry/constraints/rule.js';
import { registeredReader } from '../../registry/dispatch/custom.js';
import { writeRuleOf } from '../../registry/dispatch/rules.js';
import { DATE_PROTOTYPE } from '../../registry/support/stand-ins.js';
import { BOOLEAN, DATE, NUMBER, STRING } from '../../registry/types/built-ins.js';
import {
  arrayNode,
  containsType,
  type EnumValue,
  hasRules,
  holdsNull,
  type NumberNode,
  recordNode,
  type TypeNode,
  withoutNull,
} from '../../registry/types/type-node.js';
import { isoDateOf } from '../../wire/dates/iso-date.js';
import { timeOf } from '../../wire/output/write-date.js';
import { type Code, js, NOTHING, type Unit } from '../generate/code.js';
import { keepsRules } from '../generate/keywords.js';
import { hasPrototype } from '../generate/own-test.js';
import { isJsonScalar } from '../plain/forms.js';
import type { Decode } from '../read/contract.js';
import { NOT_TAKEN, type Taker } from './taking.js';

export interface Target {
  readonly unit: Unit;
  /** Gives nothing for a type that is no container, or is left to the way of text. */
  readonly takerOf: (type: TypeNode, quoted: boolean) => Taker | undefined;
}

interface Shortcut {
  readonly test: Code;
  readonly take?: Code;
}

export function giveUpIf(test: Code, unit: Unit): Code {
  return js`if (${test}) return ${unit.use(NOT_TAKEN)};`;
}

function takeResult(call: Code, unit: Unit): Code {
  return giveUpIf(js`(v = ${call}) === ${unit.use(NOT_TAKEN)}`, unit);
}

const IS_OBJECT: Code = js`typeof v === 'object' && v !== null`;

function numberShortcut({ range, isWhole }: NumberNode): Shortcut {
  // A larger integer may be one that the decoder refuses.
  const min = Math.max(range?.min ?? -Infinity, Number.MIN_SAFE_INTEGER);
  const max = Math.min(range?.max ?? Infinity, Number.MAX_SAFE_INTEGER);
  const test = js`typeof v === 'number' && v >= ${min} && v <= ${max}`;
  return isWhole ? { test: js`${test} && Math.floor(v) === v`, take: js`v += 0;` } : { test };
}

function dateShortcuts(unit: Unit): Shortcut[] {
  const take = js`v = new Date(time);`;
  const fromText = { test: js`typeof v === 'string' && (time = ${unit.use(isoDateOf)}(v)) === time`, take };
  if (writeRuleOf(DATE_PROTOTYPE).kind !== 'builtIn') return [fromText];
  const isDate = js`${IS_OBJECT} && ${hasPrototype(DATE_PROTOTYPE, unit)}`;
  return [fromText, { test: js`${isDate} && (time = ${unit.use(timeOf)}(v)) === time`, take }];
}

function containerShortcuts(type: TypeNode, quoted: boolean, test: Code, { unit, takerOf }: Target): Shortcut[] {
  const taker = takerOf(type, quoted);
  return taker === undefined ? [] : [{ test, take: takeResult(js`${unit.use(taker)}.take(t, v)`, unit) }];
}

function byValueShortcuts(type: TypeNode, target: Target): Shortcut[] {
  const number = { test: js`${numberShortcut(NUMBER).test} && !t.reader.useNumber` };
  const records = type.kind === 'any' ? containerShortcuts(recordNode(type), false, IS_OBJECT, target) : [];
  return [
    ...[STRING, BOOLEAN].flatMap((scalar: TypeNode): Shortcut[] => valueShortcuts(scalar, false, target)),
    number,
    ...containerShortcuts(arrayNode(type), false, js`Array.isArray(v)`, target),
    ...records,
  ];
}

function valueShortcuts(type: TypeNode, quoted: boolean, target: Target): Shortcut[] {
  const { unit } = target;
  if (registeredReader(type.builtIn) !== undefined) return [];
  switch (type.kind) {
    case 'string':
      return [{ test: js`typeof v === 'string'`, take: js`units += (0, v).length;` }];
    case 'number':
      return [numberShortcut(type)];
    case 'boolean':
      return [{ test: js`typeof v === 'boolean'` }];
    case 'date':
      return type === DATE ? dateShortcuts(unit) : [];
    case 'enum': {
      const names = new Set(type.values.filter((value: EnumValue): boolean => typeof value === 'string'));
      const numbers = new Set(type.values.filter((value: EnumValue): boolean => typeof value === 'number'));
      const name = { test: js`${unit.use(names)}.has(v)`, take: js`units += (0, v).length;` };
      // A zero has two signs.
      return numbers.size === 0 ? [name] : [name, { test: js`${unit.use(numbers)}.has(v) && 1 / v !== -Infinity` }];
    }
    case 'any':
    case 'untyped':
      return byValueShortcuts(type, target);
    default:
      return containerShortcuts(type, quoted, IS_OBJECT, target);
  }
}

/** The taker of an array sees to its rules. */
function refinedShortcuts(type: TypeNode, shortcuts: Shortcut[], unit: Unit): Shortcut[] {
  if (!hasRules(type) || type.kind === 'list') return shortcuts;
  const keeps = keepsRules(type, js`v`, unit);
  if (keeps === undefined) return [];
  return shortcuts.map(({ test, take }: Shortcut): Shortcut => ({ test: js`${test} && ${keeps}`, take }));
}

/** Whether its decoder runs no code of users, and makes nothing of how a string was spelled. */
function takesScalars(type: TypeNode): boolean {
  return !containsType(
    type,
    ({ kind, builtIn, rules = [] }: TypeNode): boolean =>
      !rules.every(isKeyword) ||
      kind === 'class' ||
      kind === 'codec' ||
      kind === 'raw' ||
      registeredReader(builtIn) !== undefined,
  );
}

export function takeValue(type: TypeNode, quoted: boolean, decode: Decode, target: Target): Code {
  const { unit, takerOf } = target;
  const inner = withoutNull(type);
  const shortcuts = refinedShortcuts(inner, valueShortcuts(inner, quoted, target), unit);
  if (holdsNull(type) && !hasRules(type)) shortcuts.push({ test: js`v === null` });
  const handOver = takeResult(js`t.handOver(${unit.use(decode)}, v)`, unit);
  if (takesScalars(type)) shortcuts.push({ test: js`${unit.use(isJsonScalar)}(v)`, take: handOver });
  // A container is not looked into for `null`.
  else if (takerOf(withoutNull(type), quoted) !== undefined) shortcuts.push({ test: js`v === null`, take: handOver });
  const branches = shortcuts.map(({ test, take = NOTHING }: Shortcut): Code => js`if (${test}) { ${take} } else`);
  return js`${branches} return ${unit.use(NOT_TAKEN)};`;
}
