// Turns the rule of a class into an encoder for its instances.

import { describeValue } from '../../errors/describe.js';
import { UnsupportedTypeError } from '../../errors/errors.js';
import { aboutValue, blame } from '../../errors/trail.js';
import { prototypeOf, writeHookOf, writeRuleOf } from '../../registry/dispatch/rules.js';
import { isFile } from '../../registry/support/files.js';
import { once } from '../../registry/support/memo.js';
import { ANY, builtInType } from '../../registry/types/built-ins.js';
import { classNode, innerTypes, type TypeNode } from '../../registry/types/type-node.js';
import { Flags } from '../settings/flags.js';
import { forValue } from '../settings/passing.js';
import type { Encode, WritePlan } from './contract.js';
import { convertingEncoder } from './convert.js';
import { checkIsNoEntity, refuseEntity, refuseThenable, unsupported } from './entries.js';
import { fileEncoder } from './files.js';
import { hookEncoder, registeredEncoder } from './hooks.js';
import { writeProperties } from './properties.js';
import { fieldsEncoder } from './reference.js';
import { enterObject, leaveObject, type WriteState } from './state.js';

/** Watches for a cycle through a value whose content no class describes. */
export function watched(encode: Encode, rule: unknown): Encode {
  return (writer: WriteState, value: unknown): void => {
    if (!enterObject(writer, value, rule)) return;
    forValue(encode, writer, value)(writer, value);
    leaveObject(writer);
  };
}

/** The rule that plain objects and containers share in the list of ancestors. */
export const BY_VALUE = {};

/** The encoder that a user gave a class, by registering it or as a hook. */
export function customEncoder(prototype: object, flags: number, plan: WritePlan): Encode | undefined {
  const rule = writeRuleOf(prototype);
  let encode: Encode;
  if (rule.kind === 'encoder') encode = registeredEncoder(rule, prototype, flags);
  else if (rule.kind === 'codec') encode = convertingEncoder(rule.node(), flags, plan, rule.owner);
  else if (rule.kind === 'hook') encode = hookEncoder(rule.name, prototype, flags);
  else return undefined;
  return watched(encode, rule);
}

function propertiesEncoder(unknown: TypeNode, flags: number, plan: WritePlan): Encode {
  if (unknown.kind === 'untyped' && (plan.isTyped || unknown.isGuarded)) {
    return (_: WriteState, value: unknown): void => {
      checkIsNoEntity(value as object);
      const problem = `No type names the fields of ${describeValue(value)} in ${unknown.label}.`;
      const advice = 'Give the field a class with @Json fields as its type, or t.any to write all that it holds.';
      throw aboutValue(new UnsupportedTypeError(`${problem} ${advice}`));
    };
  }
  const ownFlags = (flags & ~Flags.OmitEmpty) | (plan.flags & Flags.OmitEmpty);
  const encode = plan.encoder(ANY, ownFlags);
  return (writer: WriteState, value: unknown): void => writeProperties(writer, value as object, encode, ownFlags);
}

/** An object with no rule of its class may still have hooks of its own, and `toJSON` may be either. */
export function objectEncoder(unknown: TypeNode, flags: number, plan: WritePlan): Encode {
  const encodeProperties = propertiesEncoder(unknown, flags, plan);
  const encodeResult = once((): Encode => plan.encoder(unknown, flags));
  return (writer: WriteState, value: unknown): void => {
    if (!enterObject(writer, value, BY_VALUE)) return;
    const hook = writeHookOf(value as object);
    const { toJSON } = (hook === undefined ? refuseThenable(value as object) : value) as { toJSON?: unknown };
    if (hook !== undefined) {
      hookEncoder(hook, Object.prototype, flags)(writer, value);
    } else if (typeof toJSON !== 'function') {
      encodeProperties(writer, value);
    } else {
      const result = callToJSON(toJSON as ToJSON, value);
      // As in JSON.stringify, the result's own toJSON is not called.
      const kind = typeof result === 'object' && result !== null ? writeRuleOf(prototypeOf(result)).kind : undefined;
      if (kind === 'toJSON' || kind === 'properties') encodeProperties(writer, result);
      else if (result !== undefined) encodeResult()(writer, result);
    }
    leaveObject(writer);
  };
}

export type ToJSON = (this: unknown, key: string) => unknown;

export function callToJSON(toJSON: ToJSON, value: unknown): unknown {
  try {
    return toJSON.call(value, '');
  } catch (error) {
    throw blame('toJSON', error);
  }
}

const BOXED = new Set<TypeNode['kind']>(['string', 'number', 'boolean', 'bigint']);

function builtInEncoder(type: TypeNode, flags: number, plan: WritePlan): Encode {
  const encode = plan.builtInEncoder(type, flags);
  if (BOXED.has(type.kind))
    return (writer: WriteState, value: unknown): void => encode(writer, Object(value).valueOf());
  return innerTypes(type).length === 0 ? encode : watched(encode, BY_VALUE);
}

/** `unknown` is the type of whatever the value holds: `t.any`, or the untyped field that it stands in. */
export function ruleEncoder(prototype: object, unknown: TypeNode, flags: number, plan: WritePlan): Encode {
  const rule = writeRuleOf(prototype);
  switch (rule.kind) {
    case 'fields':
      return fieldsEncoder(plan.classWriter(classNode(prototype)), flags);
    case 'builtIn':
      return builtInEncoder(builtInType(rule.builtIn, unknown) as TypeNode, flags, plan);
    case 'wrapper':
      return (writer: WriteState, value: unknown): void => {
        const inner = rule.unwrap(value as object);
        if (inner !== undefined) plan.encoder(unknown, flags)(writer, inner);
      };
    case 'entity':
      return (_: WriteState, value: unknown): void => refuseEntity(value);
    case 'unsupported':
      return (_: WriteState, value: unknown): void => {
        throw unsupported(value, rule.advice);
      };
    default: {
      const custom = customEncoder(prototype, flags, plan);
      if (custom !== undefined) return custom;
      return isFile(prototype) ? fileEncoder(objectEncoder(unknown, flags, plan)) : objectEncoder(unknown, flags, plan);
    }
  }
}
