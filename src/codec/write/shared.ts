// For an instance of a subclass under a call's type, where users' code writes one of the two classes. The subclass may
// hide or mask what the type shows, and may add what the type does not name. So its JSON is cut down to the type's.

import { UnsupportedTypeError } from '../../errors/errors.js';
import { aboutValue } from '../../errors/trail.js';
import { className } from '../../registry/declarations/instances.js';
import type { ClassNode } from '../../registry/types/type-node.js';
import { Input } from '../../wire/input/input.js';
import { exactText } from '../../wire/input/read-string.js';
import { enter, next, peekKind, readKey, skipValue } from '../../wire/input/structure.js';
import { CLOSE_BRACE, CLOSE_BRACKET } from '../../wire/text/ascii.js';
import { Flags } from '../settings/flags.js';
import { jsonAside, planAside } from './aside.js';
import type { Encode, WritePlan } from './contract.js';
import { writeRawJson } from './raw.js';
import type { WriteState } from './state.js';

/** The subclass's JSON has another shape than the type's. */
const MISMATCH = Symbol('mismatch');

function isContainer(allowed: unknown, isArray: boolean): allowed is Record<string, unknown> {
  return typeof allowed === 'object' && allowed !== null && Array.isArray(allowed) === isArray;
}

/** The value at `input.pos`, without the keys that `allowed` lacks. */
function cutDown(input: Input, allowed: unknown): string {
  const start = input.pos;
  const kind = peekKind(input);
  if (kind !== 'object' && kind !== 'array') {
    skipValue(input);
    return exactText(input, start, input.pos);
  }
  const isArray = kind === 'array';
  if (!isContainer(allowed, isArray)) throw MISMATCH;
  const closer = isArray ? CLOSE_BRACKET : CLOSE_BRACE;
  const parts: string[] = [];
  for (let more = enter(input, closer); more; more = next(input, closer)) {
    const key = isArray ? String(parts.length) : readKey(input);
    if (isArray) parts.push(cutDown(input, allowed[key]));
    else if (Object.hasOwn(allowed, key)) parts.push(`${JSON.stringify(key)}:${cutDown(input, allowed[key])}`);
    else skipValue(input);
  }
  return isArray ? `[${parts.join()}]` : `{${parts.join()}}`;
}

/** A scalar is not made of parts, so nothing shows what it holds. */
function sharedJson(own: string, declared: string): string | undefined {
  if (own === declared || own === 'null') return own;
  if (!/^[[{]/.test(own)) return undefined;
  const input = new Input();
  input.load(own, Infinity);
  input.maxDepth = Infinity;
  try {
    return cutDown(input, JSON.parse(declared));
  } catch (error) {
    if (error === MISMATCH) return undefined;
    throw error;
  }
}

/** A key that `omitDefault` left out would be cut from the subclass's JSON, and so tell of a value that it masks. */
function withDefaults(writer: WriteState, write: () => string): string {
  const before = writer.writesDefaults;
  writer.writesDefaults = true;
  try {
    return write();
  } finally {
    writer.writesDefaults = before;
  }
}

/** `byRule` compiles a class's own rule. */
export function sharedEncoder(
  declared: ClassNode,
  own: ClassNode,
  flags: number,
  plan: WritePlan,
  byRule: (type: ClassNode, flags: number, plan: WritePlan) => Encode,
): Encode {
  const aside = planAside(plan);
  const asideFlags = aside.flags | (flags & (Flags.OmitEmpty | Flags.NeedQuotes));
  const [encodeOwn, encodeDeclared] = [own, declared].map((type: ClassNode): Encode => byRule(type, asideFlags, aside));
  const [ownName, name] = [className(own.prototype), className(declared.prototype)];
  return (writer: WriteState, value: unknown): void => {
    const ownJson = jsonAside(writer, value, encodeOwn, aside);
    const json = withDefaults(writer, (): string => jsonAside(writer, value, encodeDeclared, aside));
    if (ownJson === '' || json === '') return;
    const shared = sharedJson(ownJson, json);
    if (shared === undefined) {
      const problem = `${ownName} is written in another form than ${name}, the type here, and either may hide something.`;
      throw aboutValue(
        new UnsupportedTypeError(`${problem} Name ${ownName} as the type, or give an instance of ${name}.`),
      );
    }
    writeRawJson(writer, shared, flags | Flags.CompactMarshaler, ownName);
  };
}
