// The common values of each type, written inline. Each shortcut equals the type's encoder wherever its test holds.
// The code sees the writer as `w`, the value as `v`, the position as `at`, and `view` and `room`.

import { within } from '../../errors/trail.js';
import { BOOLEAN, DATE, NUMBER, STRING } from '../../registry/built-ins.js';
import { writeRuleOf } from '../../registry/rules.js';
import {
  type ClassNode,
  type EnumValue,
  isArrayType,
  type ListNode,
  type TypeNode,
  withoutNull,
} from '../../registry/type-node.js';
import { closeContainer, closerOf, nestedTooDeep, putBoolean } from '../../wire/output/output.js';
import { deferString } from '../../wire/output/text-batch.js';
import { DATE_SIZE, putDate, timeOf } from '../../wire/output/write-date.js';
import { putNumber } from '../../wire/output/write-number.js';
import { CLOSE_BRACKET, COMMA, OPEN_BRACKET, QUOTE, WORD_NULL } from '../../wire/text/ascii.js';
import { entryFlags, isPretty } from '../settings/flags.js';
import type { WritePlan } from '../write/contract.js';
import { writeItem } from '../write/entries.js';
import { needsQuotes } from '../write/scalars.js';
import { type Code, js, NOTHING, type Unit } from './code.js';
import { CONSTRUCTOR, hasPrototype } from './own-test.js';
import { STORE_SLACK } from './words.js';

export interface Shortcut {
  readonly test: Code;
  /** Moves `at` on, and uses up no more than `VALUE_ROOM`. */
  readonly write: Code;
  /** Given `test`, whether `omitEmpty` leaves the value out. Absent if it never does. */
  readonly isEmpty?: Code;
}

export interface Target {
  readonly unit: Unit;
  readonly plan: WritePlan;
}

/** The longest value that is written without asking for room, with its comma and the slack of a store. */
export const VALUE_ROOM = DATE_SIZE + 1 + STORE_SLACK;

/** After any call that writes: it may have used up the room, or replaced the buffer. */
const RESERVE: Code = js`if (at + room > w.capacity) w.grow(at, room); view = w.view;`;

/** Runs a function that takes the position from the writer. */
export function callOut(call: Code): Code {
  return js`w.length = at; ${call}; at = w.length; ${RESERVE}`;
}

/** Starts a container of up to `entries` entries between reservations, which need `size` bytes besides their breaks. */
export function open({ unit, plan }: Target, size: number, entries: number): Code {
  const room = isPretty(plan.flags)
    ? js`const layout = w.layout, gap = layout.breakLength(w.depth), room = ${size} + gap * ${entries};`
    : js`const room = ${size};`;
  return js`
    if (++w.depth > w.maxDepth) throw ${unit.use(nestedTooDeep)}(w);
    w.openers[w.depth] = at;
    let view, v;
    ${room} ${RESERVE}`;
}

export const LINE_BREAK: Code = js`
  if (gap <= 8) view.setFloat64(at, layout.head, true); else layout.putBreak(view, at, gap);
  at += gap;`;

export function close({ unit, plan }: Target, opener: number): Code {
  if (isPretty(plan.flags)) return js`w.length = at; ${unit.use(closeContainer)}(w, ${opener}, true); at = w.length;`;
  return js`const start = w.openers[w.depth--]; if (at === start) at++; view.setUint8(start, ${opener}); view.setUint8(at++, ${closerOf(opener)});`;
}

export function anyTest(shortcuts: readonly Shortcut[]): Code {
  let tests: Code | undefined;
  for (const { test } of shortcuts) tests = tests === undefined ? test : js`${tests} || ${test}`;
  return tests ?? js`false`;
}

/** Given that one of the tests holds. */
export function writeMatch(shortcuts: readonly Shortcut[]): Code {
  let branches = shortcuts.at(-1)?.write ?? NOTHING;
  for (let i = shortcuts.length - 2; i >= 0; i--)
    branches = js`if (${shortcuts[i].test}) { ${shortcuts[i].write} } else { ${branches} }`;
  return branches;
}

export const NULL: Shortcut = {
  test: js`v === null`,
  write: js`view.setInt32(at, ${WORD_NULL}, true); at += 4;`,
  isEmpty: js`true`,
};

function quotedIf(flags: number, write: Code): Code {
  return needsQuotes(flags) ? js`view.setUint8(at++, ${QUOTE}); ${write} view.setUint8(at++, ${QUOTE});` : write;
}

function listShortcut(type: ListNode, flags: number, target: Target): Shortcut {
  const { unit, plan } = target;
  const pretty = isPretty(flags);
  const shortcuts = shortcutsOf(type.item, entryFlags(flags), target);
  const encode = unit.use(plan.encoder(type.item, entryFlags(flags)));
  const writeList = unit.helper(js`(w, at, items) {
    ${open(target, VALUE_ROOM + 2, 1)}
    let index = 0;
    try {
      for (const count = items.length; index < count; index++) {
        v = items[index];
        if (${anyTest(shortcuts)}) {
          view.setUint8(at++, ${COMMA}); ${pretty ? LINE_BREAK : NOTHING}
          ${writeMatch(shortcuts)}
          ${RESERVE}
        } else {
          ${callOut(js`${unit.use(writeItem)}(w, ${encode}, v, ${pretty})`)}
        }
      }
    } catch (error) {
      throw ${unit.use(within)}(error, index);
    }
    ${close(target, OPEN_BRACKET)}
    return at;
  }`);
  return {
    test: js`Array.isArray(v) && ${CONSTRUCTOR} === Array`,
    write: js`
      if ((0, v).length === 0 && w.depth < w.maxDepth) {
        view.setUint16(at, ${OPEN_BRACKET | (CLOSE_BRACKET << 8)}, true); at += 2;
      } else {
        at = ${writeList}(w, at, v) | 0; ${RESERVE}
      }`,
    isEmpty: js`(0, v).length === 0`,
  };
}

function classShortcuts(type: ClassNode, { unit, plan }: Target): Shortcut[] {
  // A back-reference that is left out has to take its key back, which the table does.
  if (plan.omitsCycles || writeRuleOf(type.prototype).kind !== 'fields') return [];
  const isRow = js`${CONSTRUCTOR} === Object && v.then === undefined`;
  const test = js`typeof v === 'object' && v !== null && ((${hasPrototype(type.prototype, unit)}) || (${isRow}))`;
  return [{ test, write: callOut(js`${unit.use(plan.table(type))}.write(w, v)`) }];
}

function valueShortcuts(type: TypeNode, flags: number, target: Target): Shortcut[] {
  const { unit } = target;
  if (type.builtIn !== undefined && writeRuleOf(type.builtIn).kind !== 'builtIn') return [];
  switch (type.kind) {
    case 'string': {
      const write = js`if (w.batch !== undefined && w.batch.add(view, at, v)) at += 2;
        else { at = ${unit.use(deferString)}(w, at, v, ${flags}) | 0; ${RESERVE} }`;
      return [{ test: js`typeof v === 'string'`, write, isEmpty: js`v === ''` }];
    }
    case 'number': {
      const write = quotedIf(flags, js`at = ${unit.use(putNumber)}(w.buffer, view, at, v) | 0;`);
      const keepsSign = target.plan.isForPlain ? js` && v !== 0` : NOTHING;
      return [{ test: js`typeof v === 'number' && v - v === 0${keepsSign}`, write, isEmpty: js`v === 0` }];
    }
    case 'boolean': {
      const write = quotedIf(flags, js`at = ${unit.use(putBoolean)}(view, at, v) | 0;`);
      return [{ test: js`typeof v === 'boolean'`, write, isEmpty: js`v === false` }];
    }
    case 'date': {
      if (type !== DATE) return [];
      const time = js`${unit.use(timeOf)}(v)`;
      const isDate = js`typeof v === 'object' && v !== null && ${CONSTRUCTOR} === ${unit.use(Date)}`;
      const write = js`at = ${unit.use(putDate)}(w.buffer, view, at, ${time}) | 0;`;
      return [{ test: js`${isDate} && !Number.isNaN(${time})`, write }];
    }
    case 'enum':
      // A string is written as itself, member or not, unless it spells a member that is no string.
      return type.values.every((value: EnumValue): boolean => value === null || typeof value === 'string')
        ? valueShortcuts(STRING, flags, target)
        : [];
    case 'any':
    case 'untyped':
      return [STRING, NUMBER, BOOLEAN].flatMap((scalar: TypeNode): Shortcut[] => valueShortcuts(scalar, flags, target));
    case 'list':
      return isArrayType(type) ? [listShortcut(type, flags, target)] : [];
    case 'class':
      return classShortcuts(type, target);
    default:
      return [];
  }
}

export function shortcutsOf(type: TypeNode, flags: number, target: Target): Shortcut[] {
  // A codec may have a conversion for null.
  return type.kind === 'codec' ? [] : [NULL, ...valueShortcuts(withoutNull(type), flags, target)];
}
