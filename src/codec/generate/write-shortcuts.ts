// Writes the values of write-cases.ts inline, as the type's encoder would.
// The code sees the writer as `w`, the value as `v`, the position as `at`, and `view` and `room`.

import { within } from '../../errors/trail.js';
import type { ListNode } from '../../registry/types/type-node.js';
import { closeContainer, closerOf, nestedTooDeep, putBoolean } from '../../wire/output/output.js';
import { deferString } from '../../wire/output/text-batch.js';
import { DATE_SIZE, putDate, timeOf } from '../../wire/output/write-date.js';
import { putNumber } from '../../wire/output/write-number.js';
import { CLOSE_BRACKET, COMMA, MINUS, OPEN_BRACKET, QUOTE, WORD_NULL } from '../../wire/text/ascii.js';
import { entryFlags, isPretty } from '../settings/flags.js';
import { writeItem } from '../write/entries.js';
import { needsQuotes } from '../write/scalars.js';
import { type Code, js, NOTHING } from './code.js';
import { STORE_SLACK } from './words.js';
import { anyTest, type Case, casesOf, onMatch, type Target } from './write-cases.js';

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

function quotedIf(flags: number, write: Code): Code {
  return needsQuotes(flags) ? js`view.setUint8(at++, ${QUOTE}); ${write} view.setUint8(at++, ${QUOTE});` : write;
}

function writeArray(type: ListNode, flags: number, target: Target): Code {
  const { unit, plan } = target;
  const pretty = isPretty(flags);
  const cases = casesOf(type.item, target);
  const encode = unit.use(plan.encoder(type.item, entryFlags(flags)));
  const writeList = unit.helper(js`(w, at, items) {
    ${open(target, VALUE_ROOM + 2, 1)}
    let index = 0;
    try {
      for (const count = items.length; index < count; index++) {
        v = items[index];
        if (${anyTest(cases)}) {
          view.setUint8(at++, ${COMMA}); ${pretty ? LINE_BREAK : NOTHING}
          ${writeMatch(cases, entryFlags(flags), target)}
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
  return js`
    if ((0, v).length === 0 && w.depth < w.maxDepth) {
      view.setUint16(at, ${OPEN_BRACKET | (CLOSE_BRACKET << 8)}, true); at += 2;
    } else {
      at = ${writeList}(w, at, v) | 0; ${RESERVE}
    }`;
}

/** Moves `at` on, and uses up no more than `VALUE_ROOM`. */
function writeCase({ type }: Case, flags: number, target: Target): Code {
  const { unit, plan } = target;
  switch (type.kind) {
    case 'null':
      return js`view.setInt32(at, ${WORD_NULL}, true); at += 4;`;
    case 'string':
      return js`if (w.batch !== undefined && w.batch.add(view, at, v)) at += 2;
        else { at = ${unit.use(deferString)}(w, at, v, ${flags}) | 0; ${RESERVE} }`;
    case 'number': {
      const sign = plan.isForPlain ? js`if (Object.is(v, -0)) view.setUint8(at++, ${MINUS});` : NOTHING;
      return quotedIf(flags, js`${sign} at = ${unit.use(putNumber)}(w.buffer, view, at, v) | 0;`);
    }
    case 'boolean':
      return quotedIf(flags, js`at = ${unit.use(putBoolean)}(view, at, v) | 0;`);
    case 'date':
      return js`at = ${unit.use(putDate)}(w.buffer, view, at, ${unit.use(timeOf)}(v)) | 0;`;
    case 'list':
      return writeArray(type, flags, target);
    case 'class':
      return callOut(js`${unit.use(plan.classWriter(type))}.write(w, v)`);
  }
}

/** Given that one of the tests holds. */
export function writeMatch(cases: readonly Case[], flags: number, target: Target): Code {
  return onMatch(cases, (match: Case): Code => writeCase(match, flags, target));
}
