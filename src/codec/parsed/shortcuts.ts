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
import { addEntry } from '../rules/entries.js';
import { type Convert, type Converter, converting, convertValue, picking } from './converter.js';
import { unreadable } from './given.js';
import { thrownUnder, type ValueRun } from './value-run.js';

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

/** Where the code of a value stands. */
export interface Site {
  readonly unit: Unit;
  readonly plan: ReadPlan;
  readonly of: (type: TypeNode) => Converter;
  /** Runs where a problem may have been reported. */
  readonly afterCall: Code;
}

/** Converts `v` as the converter does. */
export function convertCode(converter: Converter, { unit, plan, of, afterCall }: Site): Code {
  const { type } = converter;
  const inner = withoutNull(type);
  const shortcuts = refinedShortcuts(inner, plan, afterCall, unit);
  if (holdsNull(type) && !hasRules(type)) shortcuts.push({ test: js`v === null` });
  const { shortcut } = of(inner);
  if (shortcut !== undefined) {
    const test = inner.kind === 'list' ? isArray(js`v`) : isRecord(js`v`);
    shortcuts.push({ test, convert: js`v = ${unit.use(shortcut)}.convert(v, r, d + 1); ${afterCall}` });
  }
  return js`${shortcuts.map(({ test, convert = NOTHING }: Shortcut): Code => js`if (${test}) { ${convert} } else`)} {
    v = ${unit.use(convertValue)}(${unit.use(converter)}, v, r, d + 1);
    ${afterCall}
  }`;
}

function isArray(value: Code): Code {
  return js`Array.isArray(${value}) && ${value}.constructor === Array && Object.getPrototypeOf(${value}) === Array.prototype`;
}

/** `in` tells the engine the shape, which makes the prototype free. */
export function isRecord(value: Code): Code {
  return js`typeof ${value} === 'object' && ${value} !== null && !(Symbol.iterator in ${value}) && Object.getPrototypeOf(${value}) === Object.prototype`;
}

/** The converter, with generated code for the upper levels of an input. That is made when a value first gets there. */
export function withShortcut(usual: Converter, generate: () => Convert | undefined): Converter {
  if (!canGenerate(0)) return usual;
  const shortcut = converting(usual.type, (given: unknown, run: ValueRun, depth: number): unknown => {
    shortcut.convert = generate() ?? convertValue.bind(undefined, usual);
    return shortcut.convert(given, run, depth);
  });
  const pick = (_: unknown, run: ValueRun): Converter => (run.depth < run.watchedDepth ? shortcut : usual);
  return Object.assign(picking(usual.type, pick), { shortcut });
}

export function orUsual(isUsual: Code, usual: Converter, unit: Unit): Code {
  return js`if (!(${isUsual}) || d >= r.watchedDepth) return ${unit.use(convertValue)}(${unit.use(usual)}, g, r, d);`;
}

export const SPEND: Code = js`if (r.room >= size) r.room -= size; else r.spend(size);`;

/** `loop` sets `key` for each entry of `g`, `skip` may pass over its value `v`, and `store` puts `v` into `result`. */
function entriesCode(inner: Converter, site: Omit<Site, 'afterCall'>, loop: Code, skip: Code, store: Code): Code {
  const { unit } = site;
  const afterCall = js`if (r.problems.length !== problemCount) { r.leave(problemCount, key); problemCount = r.problems.length; }`;
  return js`let key, size = 1, time = 0, problemCount = r.problems.length, isLoading = false, loaded;
    try {
      ${loop} {
        isLoading = true;
        let v = loaded = g[key];
        isLoading = false;
        size++;
        ${skip}
        ${convertCode(inner, { ...site, afterCall })}
        ${store}
      }
    } catch (error) {
      throw ${unit.use(thrownUnder)}(isLoading ? ${unit.use(unreadable)}(error) : error, key, loaded);
    }
    ${SPEND}
    return result;`;
}

export function generateList(item: Converter, usual: Converter, plan: ReadPlan, of: Site['of']): Convert | undefined {
  const unit = new Unit();
  return unit.build(js`function convertList(g, r, d) {
    ${orUsual(js`${isArray(js`g`)} && g.length <= r.room`, usual, unit)}
    const length = g.length, result = new Array(length);
    ${entriesCode(item, { unit, plan, of }, js`for (key = 0; key < length; key++)`, NOTHING, js`result[key] = v;`)}
  }`);
}

/** With `keepsUndefined`, an entry that is `undefined` stays one. */
export function generateRecord(
  inner: Converter,
  usual: Converter,
  keepsUndefined: boolean,
  plan: ReadPlan,
  of: Site['of'],
): Convert | undefined {
  const unit = new Unit();
  const loop = js`for (key in g) if (Object.prototype.hasOwnProperty.call(g, key))`;
  const skip = keepsUndefined ? NOTHING : js`if (v === undefined) continue;`;
  const store = js`if (v !== undefined || loaded === undefined) ${unit.use(addEntry)}(result, key, v);`;
  return plan.isMergePatch
    ? undefined
    : unit.build(js`function convertRecord(g, r, d) {
    ${orUsual(isRecord(js`g`), usual, unit)}
    const result = {};
    ${entriesCode(inner, { unit, plan, of }, loop, skip, store)}
  }`);
}

/** For an object whose tag stands under its exact key. `members` has the shortcut for each tag. */
export function generateUnion(
  key: string,
  members: ReadonlyMap<unknown, Converter | undefined>,
  usual: Converter,
): Convert | undefined {
  const unit = new Unit();
  return unit.build(js`function convertUnion(g, r, d) {
    let member;
    try {
      if (${isRecord(js`g`)} && !(${key} in Object.prototype)) member = ${unit.use(members)}.get(g[${key}]);
    } catch {}
    ${orUsual(js`member !== undefined`, usual, unit)}
    return member.convert(g, r, d);
  }`);
}
