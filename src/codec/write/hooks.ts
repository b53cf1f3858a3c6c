// Runs users' encoders and hooks, and checks what they wrote.

import { describeThrown, describeValue } from '../../errors/describe.js';
import { DefinitionError } from '../../errors/errors.js';
import { blame } from '../../errors/trail.js';
import { className } from '../../registry/declarations/instances.js';
import type { RegisteredEncoder } from '../../registry/dispatch/custom.js';
import type { WriteHook } from '../../registry/dispatch/rule-contract.js';
import { inherits } from '../../registry/support/prototypes.js';
import { RawMessage } from '../../values/raw-message.js';
import { endBatching } from '../../wire/output/text-batch.js';
import { writeString } from '../../wire/output/write-string.js';
import { asBytes, isPromise, TextView } from '../../wire/text/platform.js';
import { Flags, hasFlag } from '../settings/flags.js';
import type { Encode } from './contract.js';
import { isRawTrusted, writeRawJson } from './raw.js';
import type { WriteState } from './state.js';

function run(culprit: string, append: Encode, writer: WriteState, value: unknown): void {
  endBatching(writer);
  const { length: start, isLent } = writer;
  try {
    writer.isLent = true;
    const result: unknown = append(writer, value);
    if (isPromise(result)) throw new TypeError('it returned a Promise, but must write before it returns');
    if (!(writer.length >= start && writer.length <= writer.capacity)) {
      throw new RangeError('it moved dst.length outside the room that it had reserved');
    }
  } catch (error) {
    throw blame(culprit, error);
  } finally {
    writer.isLent = isLent;
  }
}

/** One value written by one method is sound already. Anything else is raw JSON. */
function checkedAppender(culprit: string, append: Encode, flags: number): Encode {
  return (writer: WriteState, value: unknown): void => {
    endBatching(writer);
    const start = writer.length;
    writer.valueStart = -1;
    run(culprit, append, writer, value);
    const end = writer.length;
    if (end === start || isRawTrusted(flags) || (writer.valueStart === start && writer.valueEnd === end)) return;
    writer.length = start;
    writeRawJson(writer, writer.buffer.subarray(start, end), flags, culprit);
  };
}

export function registeredEncoder({ factory, isChecked }: RegisteredEncoder, prototype: object, flags: number): Encode {
  const culprit = `The encoder of ${className(prototype)}`;
  let append: unknown;
  try {
    append = factory(flags);
  } catch (cause) {
    throw new DefinitionError(`${culprit} failed to compile: ${describeThrown(cause)}`, { cause });
  }
  if (typeof append !== 'function') throw new DefinitionError(`${culprit} must be (flags) => (dst, value) => { … }.`);
  if (isChecked) return checkedAppender(culprit, append as Encode, flags);
  return (writer: WriteState, value: unknown): void => run(culprit, append as Encode, writer, value);
}

function textOrBytes(result: unknown): string | Uint8Array {
  const data = result instanceof RawMessage ? result.data : typeof result === 'string' ? result : asBytes(result);
  if (data === undefined) throw new TypeError(`it returned ${describeValue(result)}, not text or bytes`);
  return data;
}

function appendedText(culprit: string, append: Encode, writer: WriteState, value: unknown): string {
  endBatching(writer);
  const { length, start, hookText } = writer;
  writer.start = length;
  writer.hookText = '';
  try {
    run(culprit, append, writer, value);
    return writer.hookText + writer.text.utf8(length, writer.length);
  } finally {
    writer.length = length;
    writer.start = start;
    writer.hookText = hookText;
  }
}

type Hooks = Record<WriteHook, (this: unknown, dst?: WriteState) => unknown>;

/** A class's hook also writes a plain row that stands in for an instance. */
export function hookEncoder(name: WriteHook, prototype: object, flags: number): Encode {
  const culprit = prototype === Object.prototype ? name : `${className(prototype)}.${name}`;
  const hookOf = (value: unknown): Hooks[WriteHook] =>
    ((prototype === Object.prototype || inherits(value as object, prototype) ? value : prototype) as Hooks)[name];
  const append = (writer: WriteState, value: unknown): unknown => hookOf(value).call(value, writer);
  const resultOf = (value: unknown): string | Uint8Array => {
    try {
      return textOrBytes(hookOf(value).call(value));
    } catch (error) {
      throw blame(culprit, error);
    }
  };
  const textMode =
    (flags & Flags.EscapeHTML) | (hasFlag(flags, Flags.ValidateTextMarshaler) ? Flags.ValidateString : 0);
  switch (name) {
    case 'appendJSON':
      return checkedAppender(culprit, append, flags);
    case 'marshalJSON':
      return (writer: WriteState, value: unknown): void => writeRawJson(writer, resultOf(value), flags, culprit);
    case 'appendText':
      return (writer: WriteState, value: unknown): void =>
        writeString(writer, appendedText(culprit, append, writer, value), textMode);
    case 'marshalText':
      return (writer: WriteState, value: unknown): void => {
        const text = resultOf(value);
        writeString(writer, typeof text === 'string' ? text : new TextView(text).utf8(0, text.length), textMode);
      };
  }
}
