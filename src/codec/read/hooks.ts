import { className } from '../../registry/declarations/instances.js';
import type { ReadHook } from '../../registry/dispatch/rule-contract.js';
import { prototypeOf } from '../../registry/dispatch/rules.js';
import { RawMessage } from '../../values/raw-message.js';
import { readString } from '../../wire/input/read-string.js';
import { LOWER_N, QUOTE } from '../../wire/text/ascii.js';
import { isPromise } from '../../wire/text/platform.js';
import type { Decode } from './contract.js';
import type { Reader } from './reader.js';
import { userCodeFailed } from './refusal.js';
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
export function isForHook(reader: Reader, name: ReadHook): boolean {
  const first = reader.bytes[reader.pos];
  return name === 'unmarshalText' ? first === QUOTE : first !== LOWER_N;
}

/** For a value that `isForHook` admits. */
export function hookDecoder(name: ReadHook, create: () => object): Decode {
  return (reader: Reader): unknown => {
    const start = reader.pos;
    const data = hookData(reader, name);
    const instance = create();
    try {
      callHook(instance, name, data);
    } catch (error) {
      throw userCodeFailed(start, hookName(instance, name), error);
    }
    return instance;
  };
}
