// The common values of each type, converted inline. Each shortcut equals the type's converter wherever its test holds.
// The code sees the run as `r`, the container's depth as `d` and the value as `v`, and adds the lengths of strings to `size`.

import { registeredReader } from '../../registry/dispatch/custom.js';
import { writeRuleOf } from '../../registry/dispatch/rules.js';
import { DATE_PROTOTYPE } from '../../registry/support/stand-ins.js';
import { DATE } from '../../registry/types/built-ins.js';
import { hasRules, holdsNull, type NumberNode, type TypeNode, withoutNull } from '../../registry/types/type-node.js';
import { isoDateOf } from '../../wire/dates/iso-date.js';
import { timeOf } from '../../wire/output/write-date.js';
import { type Code, canGenerate, js, NOTHING, Unit } from '../generate/code.js';
import { keepsRules } from '../generate/keywords.js';
import { hasPrototype } from '../generate/own-test.js';
import type { ReadPlan } from '../read/contract.js';
import { rulesFinish } from '../read/refined.js';
import { USUAL_OBJECT, WarmUp } from '../settings/warm-up.js';
import { type Convert, type Converter, converting, convertValue, picking } from './converter.js';
import type { ValueRun } from './value-run.js';

interface Shortcut {
  readonly test: Code;
  /** Turns `v` into the result. */
  readonly convert?: Code;
}

const COUNT: Code = js`size += (0, v).length;`;

function numberShortcut({ range, isWhole }: NumberNode): Shortcut {
  if (range === undefined) return { test: js`Number.isFinite(v)` };
  const test = js`typeof v === 'number' && v >= ${range.min} && v <= ${range.max}`;
  return isWhole ? { test: js`${test} && Math.floor(v) === v`, convert: js`v += 0;` } : { test };
}

function dateShortcuts(unit: Unit): Shortcut[] {
  const convert = js`v = new Date(time);`;
  const fromText = { test: js`typeof v === 'string' && (time = ${unit.use(isoDateOf)}(v)) === time`, convert };
  if (writeRuleOf(DATE_PROTOTYPE).kind !== 'builtIn') return [fromText];
  const isDate = js`typeof v === 'object' && v !== null && ${hasPrototype(DATE_PROTOTYPE, unit)}`;
  return [fromText, { test: js`${isDate} && (time = ${unit.use(timeOf)}(v)) === time`, convert }];
}

function scalarShortcuts(type: TypeNode, unit: Unit): Shortcut[] {
  if (registeredReader(type.builtIn) !== undefined) return [];
  switch (type.kind) {
    case 'string':
      return [{ test: js`typeof v === 'string'`, convert: COUNT }];
    case 'number':
      return [numberShortcut(type)];
    case 'boolean':
      return [{ test: js`typeof v === 'boolean'` }];
    case 'date':
      return type === DATE ? dateShortcuts(unit) : [];
    case 'enum':
      // A zero has two signs.
      return [{ test: js`${unit.use(new Set(type.values))}.has(v) && v !== 0 && v !== null` }];
    case 'any':
    case 'untyped':
      return [
        { test: js`typeof v === 'string'`, convert: COUNT },
        { test: js`typeof v === 'boolean' || (Number.isFinite(v) && !r.useNumber)` },
      ];
    default:
      return [];
  }
}

/** A scalar that breaks a keyword goes to its converter. A check runs only once, and so reports by itself. */
function refinedShortcuts(type: TypeNode, plan: ReadPlan, afterCall: Code, unit: Unit): Shortcut[] {
  const keeps = keepsRules(type, js`v`, unit);
  return scalarShortcuts(type, unit).map(({ test, convert = NOTHING }: Shortcut): Shortcut => {
    if (keeps !== undefined) return { test: js`(${test}) && ${keeps}`, convert };
    const finish = js`${unit.use(rulesFinish(type, plan))}(r, v, sent, r.problems.length)`;
    return { test, convert: js`const sent = v; ${convert} r.depth = d + 1; v = ${finish}; ${afterCall}` };
  });
}

/** Where the code of a container stands: in a function of its own, or inlined in that of one around it. */
export interface Scope {
  readonly unit: Unit;
  /** How many levels of containers may be inlined in it. It also tells its labels from those around it. */
  readonly levels: number;
  /** Ends the container's code, with this result. */
  readonly exit: (result: Code) => Code;
  /** How many characters of code may still be inlined. */
  room: number;
}

/** The code for the container `g`, or nothing if it has none. */
export type Generate = (scope: Scope) => Code | undefined;

/** More would make a function too large for engines to optimise. */
const MOST_INLINED = 12_000;

/** An item that is an object also counts for its own class. */
const ITEM_WORK = 16;

const generators = new WeakMap<Converter, Generate>();

/** Where the code of a value stands. */
export interface Site {
  readonly scope: Scope;
  readonly plan: ReadPlan;
  readonly of: (type: TypeNode) => Converter;
  /** Runs where a problem may have been reported. */
  readonly afterCall: Code;
}

/** An engine inlines only far smaller functions by itself, and the calls would take a quarter of the time. */
function callOrInline(shortcut: Converter, scope: Scope): Code {
  const { unit, room, levels } = scope;
  const exit = (result: Code): Code => js`{ inlined${levels} = ${result}; break inlining${levels}; }`;
  const generate = levels > 0 && room > 0 ? generators.get(shortcut) : undefined;
  const code = generate?.({ unit, levels: levels - 1, exit, room: MOST_INLINED });
  // Code that is too long counts too, so that little is made in vain.
  scope.room -= code?.text.length ?? 0;
  if (code === undefined || scope.room < 0) return js`v = ${unit.use(shortcut)}.convert(v, r, d + 1);`;
  return js`let inlined${levels} = v, below = d + 1;
    inlining${levels}: { const g = inlined${levels}, d = below; ${code} }
    v = inlined${levels};`;
}

/** Converts `v` as the converter does. */
export function convertCode(converter: Converter, { scope, plan, of, afterCall }: Site): Code {
  const { unit } = scope;
  const { type } = converter;
  const inner = withoutNull(type);
  const shortcuts = refinedShortcuts(inner, plan, afterCall, unit);
  if (holdsNull(type) && !hasRules(type)) shortcuts.push({ test: js`v === null` });
  const { shortcut } = of(inner);
  if (shortcut !== undefined) {
    const test = inner.kind === 'list' ? isArray(js`v`) : isRecord(js`v`);
    shortcuts.push({ test, convert: js`${callOrInline(shortcut, scope)} ${afterCall}` });
  }
  return js`${shortcuts.map(({ test, convert = NOTHING }: Shortcut): Code => js`if (${test}) { ${convert} } else`)} {
    v = ${unit.use(convertValue)}(${unit.use(converter)}, v, r, d + 1);
    ${afterCall}
  }`;
}

export function isArray(value: Code): Code {
  return js`Array.isArray(${value}) && ${value}.constructor === Array && Object.getPrototypeOf(${value}) === Array.prototype`;
}

/** `in` tells the engine the shape, which makes the prototype free. */
export function isRecord(value: Code): Code {
  return js`typeof ${value} === 'object' && ${value} !== null && !(Symbol.iterator in ${value}) && Object.getPrototypeOf(${value}) === Object.prototype`;
}

function generateConvert(type: TypeNode, generate: Generate): Convert | undefined {
  const unit = new Unit();
  // An array takes in the function of its class whole.
  const levels = type.kind === 'list' ? 2 : 1;
  const exit = (result: Code): Code => js`return ${result};`;
  const code = generate({ unit, levels, exit, room: levels * MOST_INLINED });
  return code && unit.build<Convert>(js`function convertGenerated(g, r, d) { ${code} }`);
}

/** The converter, with generated code for the upper levels of an input. That is made once it pays. */
export function withShortcut(usual: Converter, generate: Generate): Converter {
  if (!canGenerate(0)) return usual;
  const byTable: Convert = convertValue.bind(undefined, usual);
  const warmUp = new WarmUp();
  const counting: Convert = (given: unknown, run: ValueRun, depth: number): unknown => {
    warmUp.count(Array.isArray(given) ? given.length * ITEM_WORK : USUAL_OBJECT);
    return byTable(given, run, depth);
  };
  const shortcut = converting(usual.type, (given: unknown, run: ValueRun, depth: number): unknown => {
    shortcut.convert = counting;
    warmUp.start((): void => {
      shortcut.convert = generateConvert(usual.type, generate) ?? byTable;
    });
    return shortcut.convert(given, run, depth);
  });
  generators.set(shortcut, generate);
  const pick = (_: unknown, run: ValueRun): Converter => (run.depth < run.watchedDepth ? shortcut : usual);
  return Object.assign(picking(usual.type, pick), { shortcut });
}

export function orUsual(isUsual: Code, usual: Converter, { unit, exit }: Scope): Code {
  return js`if (!(${isUsual}) || d >= r.watchedDepth) ${exit(js`${unit.use(convertValue)}(${unit.use(usual)}, g, r, d)`)}`;
}

export const SPEND: Code = js`if (r.room >= size) r.room -= size; else r.spend(size);`;
