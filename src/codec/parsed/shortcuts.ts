// The common values of each type, converted inline. Each shortcut equals the type's converter wherever its test holds.
// The code sees the run as `r`, the container's depth as `d` and the value as `v`, and adds the lengths of strings to `size`.

import { registeredReader } from '../../registry/dispatch/custom.js';
import { writeRuleOf } from '../../registry/dispatch/rules.js';
import { DATE_PROTOTYPE } from '../../registry/support/stand-ins.js';
import { DATE } from '../../registry/types/built-ins.js';
import {
  hasRules,
  holdsNull,
  type NumberNode,
  type TypeNode,
  unrefined,
  withoutNull,
} from '../../registry/types/type-node.js';
import { isoDateOf } from '../../wire/dates/iso-date.js';
import { timeOf } from '../../wire/output/write-date.js';
import { type Code, canGenerate, js, NOTHING, Unit } from '../generate/code.js';
import { keepsRules } from '../generate/keywords.js';
import { hasPrototype } from '../generate/own-test.js';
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

/**
 * Converts `v` as the converter does. `of` gives the converters of the types inside it. `afterCall` runs where a problem
 * may have been reported.
 */
export function convertCode(
  converter: Converter,
  of: (type: TypeNode) => Converter,
  afterCall: Code,
  unit: Unit,
): Code {
  const { type } = converter;
  const inner = withoutNull(type);
  const keeps = keepsRules(inner, js`v`, unit);
  const shortcuts =
    keeps === undefined
      ? []
      : scalarShortcuts(inner, unit).map(
          ({ test, convert }: Shortcut): Shortcut => ({ test: js`(${test}) && ${keeps}`, convert }),
        );
  if (holdsNull(type) && !hasRules(type)) shortcuts.push({ test: js`v === null` });
  const { shortcut } = of(unrefined(inner));
  if (shortcut !== undefined && keeps !== undefined) {
    const test =
      inner.kind === 'list'
        ? js`Array.isArray(v) && ${keeps}`
        : js`typeof v === 'object' && v !== null && ${isRecord(js`v`)}`;
    shortcuts.push({ test, convert: js`v = ${unit.use(shortcut)}.convert(v, r, d + 1); ${afterCall}` });
  }
  return js`${shortcuts.map(({ test, convert = NOTHING }: Shortcut): Code => js`if (${test}) { ${convert} } else`)} {
    v = ${unit.use(convertValue)}(${unit.use(converter)}, v, r, d + 1);
    ${afterCall}
  }`;
}

/** For an object. `in` tells the engine the shape, which makes the prototype free. */
export function isRecord(object: Code): Code {
  return js`!(Symbol.iterator in ${object}) && Object.getPrototypeOf(${object}) === Object.prototype`;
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

export function generateList(
  item: Converter,
  usual: Converter,
  of: (type: TypeNode) => Converter,
): Convert | undefined {
  const unit = new Unit();
  const isArray = js`Array.isArray(g) && g.constructor === Array && Object.getPrototypeOf(g) === Array.prototype`;
  const afterCall = js`if (r.problems.length !== problemCount) { r.leave(problemCount, index); problemCount = r.problems.length; }`;
  return unit.build(js`function convertList(g, r, d) {
    ${orUsual(isArray, usual, unit)}
    const length = g.length, items = new Array(length);
    let size = length + 1, index = 0, time = 0, problemCount = r.problems.length, isLoading = false, sent;
    try {
      for (; index < length; index++) {
        isLoading = true;
        let v = sent = g[index];
        isLoading = false;
        ${convertCode(item, of, afterCall, unit)}
        items[index] = v;
      }
    } catch (error) {
      throw ${unit.use(thrownUnder)}(isLoading ? ${unit.use(unreadable)}(error) : error, index, sent);
    }
    ${SPEND}
    return items;
  }`);
}
