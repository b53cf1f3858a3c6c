// Reads into objects that exist. Nothing is stored on the way: each change waits until the whole input has passed.
import { ANY } from '../../registry/built-ins.js';
import { registeredReader } from '../../registry/custom.js';
import { inherits } from '../../registry/members.js';
import { isBuiltIn, isPlain, prototypeOf, readRuleOf } from '../../registry/rules.js';
import {
  type ClassNode,
  classNode,
  type MapNode,
  mapNode,
  recordNode,
  type TypeNode,
  withoutNull,
} from '../../registry/type-node.js';
import { CLOSE_BRACE, OPEN_BRACE } from '../../wire/ascii.js';
import { enter, next, readKey } from '../../wire/structure.js';
import type { Decode, ReadPlan } from '../contracts.js';
import { setOwn } from './entries.js';
import { mapKeyDecoder } from './map-key.js';
import type { Reader } from './reader.js';
import { markSeen, type ReadField, reportMissing, restKey, type Seen, secretly, skipUnknown, store } from './table.js';

/** Makes a change, and gives the function that takes it back. */
export type Change = () => () => void;

/** The type that a value shows by itself, if it is one that can be merged into. */
export function typeOfTarget(target: object): TypeNode | undefined {
  const prototype = prototypeOf(target);
  if (readRuleOf(prototype).kind !== 'none') return classNode(prototype);
  if (isBuiltIn(target, Map.prototype)) return mapNode(ANY, ANY);
  return isPlain(target) && Object.getPrototypeOf(prototype) === null ? recordNode(ANY) : undefined;
}

function putEntry(record: Record<string, unknown>, key: string, value: unknown): () => void {
  const had = Object.hasOwn(record, key);
  const before = record[key];
  setOwn(record, key, value);
  return (): unknown => (had ? setOwn(record, key, before) : delete record[key]);
}

export class Merge {
  readonly #plan: ReadPlan;
  readonly #changes: Change[] = [];

  constructor(plan: ReadPlan) {
    this.#plan = plan;
  }

  later(change: Change): void {
    this.#changes.push(change);
  }

  /** If a setter refuses its value, the changes before it are taken back. */
  commit(): void {
    const undoes: (() => void)[] = [];
    try {
      for (const change of this.#changes) undoes.push(change());
    } catch (error) {
      for (const undo of undoes.reverse()) undo();
      throw error;
    }
  }

  /** A function that reads an object into the target, or nothing if the target has to be replaced. */
  into(declared: TypeNode, target: unknown, quoted: boolean): Decode | undefined {
    if (typeof target !== 'object' || target === null || Object.isFrozen(target)) return undefined;
    const inner = withoutNull(declared);
    const type = inner.kind === 'any' ? typeOfTarget(target) : inner;
    if (type?.kind === 'class' && readRuleOf(type.prototype).kind === 'fields') {
      const actual = inherits(target, type.prototype) ? classNode(prototypeOf(target), type.args) : type;
      return (reader: Reader): void => this.#intoInstance(reader, actual, target);
    }
    if (type?.kind === 'record' && isPlain(target)) {
      return (reader: Reader): void => this.#intoRecord(reader, type.value, target, quoted);
    }
    if (type?.kind === 'map' && isBuiltIn(target, Map.prototype) && registeredReader(Map.prototype) === undefined) {
      return (reader: Reader): void => this.#intoMap(reader, type, target as Map<unknown, unknown>, quoted);
    }
    return undefined;
  }

  /** Gives the value that replaces `current`, or `undefined` if there is none. */
  #entry(reader: Reader, type: TypeNode, current: unknown, quoted: boolean): unknown {
    const merge = reader.bytes[reader.pos] === OPEN_BRACE ? this.into(type, current, quoted) : undefined;
    return (merge ?? this.#plan.decoder(type, quoted))(reader);
  }

  #intoInstance(reader: Reader, type: ClassNode, target: object): void {
    const table = this.#plan.table(type);
    const seen: Seen = [];
    for (let more = enter(reader, CLOSE_BRACE); more; more = next(reader, CLOSE_BRACE)) {
      const keyStart = reader.pos;
      const field = table.keys.read(reader, reader.caseSensitive);
      if (field) {
        markSeen(table, reader, seen, field, keyStart);
        this.#intoField(reader, field, target, keyStart);
        continue;
      }
      const key = restKey(table, reader, keyStart);
      if (table.rest === undefined || key === undefined) skipUnknown(table, reader, keyStart);
      else this.#intoRest(reader, table.rest, key, target);
    }
    const unset = table.required.filter(({ access }: ReadField): boolean => access.get(target) === undefined);
    reportMissing(unset, reader, seen);
  }

  #intoField(reader: Reader, field: ReadField, target: object, keyStart: number): void {
    const { access } = field;
    const { type, asString, readOnly, writeOnly } = field.model;
    const mayMerge = !readOnly && reader.bytes[reader.pos] === OPEN_BRACE;
    const merge = mayMerge ? this.into(type, access.get(target), asString) : undefined;
    const value = (merge === undefined ? field.decode : writeOnly ? secretly(merge) : merge)(reader);
    if (value === undefined) return;
    this.later((): (() => void) => {
      const before = access.get(target);
      store(field, reader, target, value, keyStart);
      return (): void => access.set(target, before);
    });
  }

  #intoRest(reader: Reader, { access, decode }: ReadField, key: string, target: object): void {
    const value = decode(reader);
    this.later((): (() => void) => {
      const before = access.get(target) as Record<string, unknown> | null | undefined;
      const record = before ?? {};
      const undo = putEntry(record, key, value);
      if (record === before) return undo;
      access.set(target, record);
      return (): void => access.set(target, before);
    });
  }

  #intoRecord(reader: Reader, valueType: TypeNode, target: Record<string, unknown>, quoted: boolean): void {
    for (let more = enter(reader, CLOSE_BRACE); more; more = next(reader, CLOSE_BRACE)) {
      const key = readKey(reader);
      const value = this.#entry(reader, valueType, Object.hasOwn(target, key) ? target[key] : undefined, quoted);
      if (value !== undefined) this.later((): (() => void) => putEntry(target, key, value));
    }
  }

  #intoMap(reader: Reader, type: MapNode, target: Map<unknown, unknown>, quoted: boolean): void {
    const decodeKey = mapKeyDecoder(type.key, this.#plan);
    for (let more = enter(reader, CLOSE_BRACE); more; more = next(reader, CLOSE_BRACE)) {
      const key = decodeKey(reader);
      const had = target.has(key);
      const before = target.get(key);
      const value = this.#entry(reader, type.value, before, quoted);
      if (value === undefined) continue;
      this.later((): (() => void) => {
        target.set(key, value);
        return (): unknown => (had ? target.set(key, before) : target.delete(key));
      });
    }
  }
}
