import { className } from '../../registry/instances.js';
import type { ReadHook } from '../../registry/rules.js';
import { RawMessage } from '../../values/raw-message.js';
import { LOWER_N, QUOTE } from '../../wire/ascii.js';
import { readString } from '../../wire/read-string.js';
import type { Decode } from '../contracts.js';
import { readRaw } from '../kinds/raw.js';
import { userCodeFailed } from './problems.js';
import type { Reader } from './reader.js';

type Hooks = Record<ReadHook, (data: RawMessage | string) => unknown>;

/** Consumes the next value, and returns the call that hands it to an instance. */
export function hookCall(reader: Reader, name: ReadHook): (instance: object) => void {
  const start = reader.pos;
  const json = name === 'unmarshalText' ? readString(reader) : readRaw(reader);
  const original = name === 'unmarshalRJSON' ? reader.origin?.originalText?.(start, reader.pos) : undefined;
  const data = original === undefined ? json : new RawMessage(original);
  return (instance: object): void => {
    try {
      const result = (instance as Hooks)[name](data);
      if (result instanceof Promise) throw new TypeError('it returned a Promise, but must finish before it returns');
    } catch (error) {
      throw userCodeFailed(reader, start, `${className(Object.getPrototypeOf(instance))}.${name}`, error);
    }
  };
}

/** `unmarshalText` takes strings, and the others anything but `null`. */
export function isForHook(reader: Reader, name: ReadHook): boolean {
  const first = reader.bytes[reader.pos];
  return name === 'unmarshalText' ? first === QUOTE : first !== LOWER_N;
}

export function hookDecoder(name: ReadHook, create: () => object, otherwise: Decode): Decode {
  return (reader: Reader): unknown => {
    if (!isForHook(reader, name)) return otherwise(reader);
    const call = hookCall(reader, name);
    const instance = create();
    call(instance);
    return instance;
  };
}
