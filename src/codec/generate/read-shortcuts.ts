// The common values of each type, read inline. Each shortcut equals the type's decoder wherever its test holds.
// The code sees the reader as `r`, its `bytes` and `view`, the value's position as `at` and `r.pos`, and a spare `v`.

import { registeredReader } from '../../registry/dispatch/custom.js';
import { readRuleOf } from '../../registry/dispatch/rules.js';
import { BOOLEAN, DATE, STRING } from '../../registry/types/built-ins.js';
import {
  type EnumValue,
  hasRules,
  holdsNull,
  isArrayType,
  type ListNode,
  type NumberNode,
  type TypeNode,
  withoutNull,
} from '../../registry/types/type-node.js';
import { ISO_DATE_LENGTH, isoDateAt } from '../../wire/dates/iso-date.js';
import { readQuickNumber } from '../../wire/input/read-number.js';
import { readString } from '../../wire/input/read-string.js';
import { enter, next, skipIndent } from '../../wire/input/structure.js';
import {
  CLOSE_BRACKET,
  COMMA,
  LOWER_E,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  SPACE,
  WORD_FALS,
  WORD_NULL,
  WORD_TRUE,
} from '../../wire/text/ascii.js';
import { encodeUtf8 } from '../../wire/text/platform.js';
import { arrayOf } from '../read/array-of.js';
import type { Decode, ReadPlan } from '../read/contract.js';
import { applyRules } from '../read/refined.js';
import { type Code, join, js, type Unit } from './code.js';
import { keepsRules } from './keywords.js';
import { matchBytes } from './words.js';

export interface Shortcut {
  readonly test: Code;
  /** Moves `r.pos` past the value. */
  readonly value: Code;
}

export interface Target {
  readonly unit: Unit;
  readonly plan: ReadPlan;
}

function word(expected: number): Code {
  return js`view.getInt32(at, true) === ${expected}`;
}

function startsWith(byte: number): Code {
  return js`bytes[at] === ${byte}`;
}

export const NULL: Shortcut = { test: word(WORD_NULL), value: js`(r.pos = at + 4, null)` };

const BOOLEANS: Shortcut[] = [
  { test: word(WORD_TRUE), value: js`(r.pos = at + 4, true)` },
  { test: js`${word(WORD_FALS)} && bytes[at + 4] === ${LOWER_E}`, value: js`(r.pos = at + 5, false)` },
];

/** Leaves the value in `v`. */
export function readValue(shortcuts: readonly Shortcut[], decode: Decode, unit: Unit): Code {
  const choices = shortcuts.map(({ test, value }: Shortcut): Code => js`${test} ? ${value} :`);
  return js`r.pos = at; v = ${choices} (r.pos = at, ${unit.use(decode)}(r));`;
}

/** Equals `next`, and leaves the position in `at`. `leave` runs at the end of the container. */
export function nextEntry(closer: number, leave: Code, unit: Unit): Code {
  return js`
    at = r.pos;
    if (bytes[at] === ${COMMA}) { if (bytes[++at] <= ${SPACE}) at = ${unit.use(skipIndent)}(bytes, view, at); }
    else if (bytes[at] === ${closer}) { r.pos = at + 1; r.depth--; ${leave}; }
    else if (${unit.use(next)}(r, ${closer})) at = r.pos;
    else ${leave};`;
}

function numberShortcut({ range, isWhole }: NumberNode, unit: Unit): Shortcut {
  const read = js`(v = ${unit.use(readQuickNumber)}(r, ${!isWhole}))`;
  if (range === undefined) return { test: js`${read} === v`, value: js`v` };
  const inRange = js`${read} >= ${range.min} && v <= ${range.max}`;
  return isWhole ? { test: js`${inRange} && Math.floor(v) === v`, value: js`v + 0` } : { test: inRange, value: js`v` };
}

/** Past this, a lookup is quicker than comparing with each member. */
const MOST_MEMBERS = 12;

function memberShortcuts(member: EnumValue): Shortcut[] {
  if (typeof member !== 'string') return [];
  const bytes = encodeUtf8(JSON.stringify(member));
  return [{ test: matchBytes(bytes), value: js`(r.pos = at + ${bytes.length}, ${member})` }];
}

/** How the first items of a list wait for its length to be known. */
interface Waiting {
  readonly initial: Code;
  readonly read: Code;
  /** The value that an item stands for. */
  item(name: Code): Code;
  /** Two or more items. */
  array(names: readonly Code[]): Code;
}

function waitingValues(shortcuts: readonly Shortcut[], decode: Decode, unit: Unit): Waiting {
  return {
    initial: js`undefined`,
    read: readValue(shortcuts, decode, unit),
    item: (name: Code): Code => name,
    array: (names: readonly Code[]): Code => js`${unit.use(arrayOf)}(${join(names, js`, `)})`,
  };
}

/**
 * A variable that only ever holds numbers need not box them, so NaN stands for an item that has failed. A call of
 * `Array` stores doubles unboxed, as a literal does, and has none of the literal's memory that `arrayOf` avoids. V8
 * inlines that call only if it sees that the arguments are numbers, hence the plus signs.
 */
function waitingNumbers({ test, value }: Shortcut, decode: Decode, unit: Unit): Waiting {
  const item = (name: Code): Code => js`(${name} === ${name} ? ${name} : undefined)`;
  return {
    initial: js`0`,
    read: js`r.pos = at; v = ${test} ? ${value} : (r.pos = at, +${unit.use(decode)}(r));`,
    item,
    array: (names: readonly Code[]): Code => js`(Number.isNaN(${join(names, js` + `)})
      ? ${unit.use(arrayOf)}(${join(names.map(item), js`, `)}) : Array(+${join(names, js`, +`)}))`,
  };
}

function listShortcut({ item }: ListNode, quoted: boolean, { unit, plan: { forItems: plan } }: Target): Shortcut {
  const [shortcuts, decode] = [shortcutsOf(item, quoted, { unit, plan }), plan.decoder(item, quoted)];
  const waiting =
    item.kind === 'number' && shortcuts.length === 1
      ? waitingNumbers(shortcuts[0], decode, unit)
      : waitingValues(shortcuts, decode, unit);
  const [a, b, c, v] = [js`a`, js`b`, js`c`, js`v`];
  // An empty array takes room for 17 items at its first push, so a short one is made once its items are known.
  const readList = unit.helper(js`(r) {
    if (!${unit.use(enter)}(r, ${CLOSE_BRACKET})) return ${unit.use(arrayOf)}();
    const bytes = r.bytes, view = r.view;
    let items, a = ${waiting.initial}, b = a, c = a, v = a, count = 0;
    for (let at = r.pos; ; count++) {
      ${waiting.read}
      if (count > 3) items.push(${waiting.item(v)});
      else if (count === 0) a = v;
      else if (count === 1) b = v;
      else if (count === 2) c = v;
      else items = ${waiting.array([a, b, c, v])};
      ${nextEntry(CLOSE_BRACKET, js`break`, unit)}
    }
    if (count === 0) return ${unit.use(arrayOf)}(${waiting.item(a)});
    return count === 1 ? ${waiting.array([a, b])} : count === 2 ? ${waiting.array([a, b, c])} : items;
  }`);
  return { test: startsWith(OPEN_BRACKET), value: js`${readList}(r)` };
}

function valueShortcuts(type: TypeNode, quoted: boolean, target: Target): Shortcut[] {
  const { unit, plan } = target;
  if (registeredReader(type.builtIn) !== undefined) return [];
  switch (type.kind) {
    case 'string':
      return [{ test: startsWith(QUOTE), value: js`${unit.use(readString)}(r)` }];
    case 'number':
      return [numberShortcut(type, unit)];
    case 'boolean':
      return BOOLEANS;
    case 'date': {
      const test = js`${startsWith(QUOTE)} && (v = ${unit.use(isoDateAt)}(view, at)) === v`;
      return type === DATE ? [{ test, value: js`(r.pos = at + ${ISO_DATE_LENGTH}, new Date(v))` }] : [];
    }
    case 'enum':
      return type.values.length > MOST_MEMBERS ? [] : type.values.flatMap(memberShortcuts);
    case 'any':
    case 'untyped':
      return [STRING, BOOLEAN].flatMap((scalar: TypeNode): Shortcut[] => valueShortcuts(scalar, quoted, target));
    case 'list':
      return isArrayType(type) ? [listShortcut(type, quoted, target)] : [];
    case 'class':
      if (readRuleOf(type.prototype, plan.isRelaxed).kind !== 'fields') return [];
      return [{ test: startsWith(OPEN_BRACE), value: js`${unit.use(plan.classReader(type))}.read(r)` }];
    default:
      return [];
  }
}

/** A scalar that breaks a keyword is read again by the decoder. A list is read only once, since it may hold instances. */
function refinedShortcuts(type: TypeNode, shortcuts: readonly Shortcut[], unit: Unit): Shortcut[] {
  const keeps = keepsRules(type, js`v`, unit, js`bytes, at + 1, r.pos - 1`);
  if (keeps === undefined) return [];
  const reported = js`${unit.use(applyRules)}(r, ${unit.use(type)}, v, at, r.problems.length)`;
  return shortcuts.map(
    ({ test, value }: Shortcut): Shortcut =>
      type.kind === 'list'
        ? { test, value: js`(v = ${value}, ${keeps} ? v : ${reported})` }
        : { test: js`${test} && (v = ${value}, ${keeps})`, value: js`v` },
  );
}

export function shortcutsOf(type: TypeNode, quoted: boolean, target: Target): Shortcut[] {
  const inner = withoutNull(type);
  const usual = valueShortcuts(inner, quoted, target);
  const shortcuts = hasRules(inner) ? refinedShortcuts(inner, usual, target.unit) : usual;
  return holdsNull(type) && !hasRules(type) ? [NULL, ...shortcuts] : shortcuts;
}
