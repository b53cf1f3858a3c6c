import { className } from '../../registry/declarations/instances.js';
import type { ReadHook } from '../../registry/dispatch/rule-contract.js';
import { prototypeOf } from '../../registry/dispatch/rules.js';
import { RawMessage } from '../../values/raw-message.js';
import { readString } from '../../wire/input/read-string.js';
import type { JsonKind } from '../../wire/input/structure.js';
import { isPromise } from '../../wire/text/platform.js';
import type { Reader } from './reader.js';
import { userCodeFailed } from './refusal.js';
import type { Mark } from './run.js';
import { readRaw } from './values.js';

type Hooks = Record<ReadHook, (data: RawMessage | string) => unknown>;

/** Consumes the next value, in the form that the hook takes. */
export function hookData(reader: Reader, name: ReadHook): RawMessage | string {
  const start = reader.pos;
  const json = name === 'unmarshalText' ? readString(reader) : readRaw(reader);
  const original = name === 'unmarshalRJSON' ? reader.origin?.originalText?.(start, reader.pos) : undefined;
  return original === undefined ? json : new RawMessage(original);
}

export function callHook(instance: object, name: ReadHook, data: RawMessage | string): void {
  const result = (instance as Hooks)[name](data);
  if (isPromise(result)) throw new TypeError('it returned a Promise, but must finish before it returns');
}

export function hookName(instance: object, name: ReadHook): string {
  return `${className(prototypeOf(instance))}.${name}`;
}

/** `unmarshalText` takes strings, and the others anything but `null`. */
export function isForHook(name: ReadHook, kind: JsonKind | undefined): boolean {
  return name === 'unmarshalText' ? kind === 'string' : kind !== 'null';
}

export function madeByHook(instance: object, name: ReadHook, data: RawMessage | string, at: Mark): object {
  try {
    callHook(instance, name, data);
  } catch (error) {
    throw userCodeFailed(at, hookName(instance, name), error);
  }
  return instance;
}
