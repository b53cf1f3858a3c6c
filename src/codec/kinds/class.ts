import { UnsupportedTypeError, withPath } from '../../errors/errors.js';
import { ANY, EXACT_ANY, UNTYPED } from '../../registry/built-ins.js';
import { isDeclared } from '../../registry/declarations.js';
import { className } from '../../registry/instances.js';
import { inherits } from '../../registry/members.js';
import { once, remember } from '../../registry/memo.js';
import { modelOf } from '../../registry/model.js';
import { prototypeOf, readRuleOf, writeRuleOf } from '../../registry/rules.js';
import { arrayNode, type ClassNode, classNode, recordNode } from '../../registry/type-node.js';
import { pathAt } from '../../wire/locate.js';
import { type JsonKind, peekKind } from '../../wire/structure.js';
import {
  type Decode,
  type Encode,
  EVERY_KIND,
  type Kind,
  type ReadPlan,
  type Shapes,
  type WritePlan,
} from '../contracts.js';
import { convertingDecoder } from '../read/convert.js';
import { hookDecoder } from '../read/hooks.js';
import { instanceMaker } from '../read/instances.js';
import { mismatch } from '../read/problems.js';
import type { Reader } from '../read/reader.js';
import { customEncoder } from '../write/by-rule.js';
import { refuseThenable, unsupported } from '../write/entries.js';
import { strayEncoder } from '../write/stray.js';
import type { Writer } from '../write/writer.js';

/** The class's own way of writing an object, if it has one. */
function ownEncoder(type: ClassNode, flags: number, plan: WritePlan): Encode | undefined {
  // A member of a union has at least its tag to write.
  const hasFields = type.tags.length > 0 || writeRuleOf(type.prototype).kind === 'fields';
  if (!hasFields) return customEncoder(type.prototype, flags, plan);
  const table = plan.table(type);
  return (writer: Writer, value: unknown): void => table.write(writer, value);
}

/** For a class that declares nothing, such as a Decimal. Its `toJSON` may give anything: the field names the class. */
function undeclaredEncoder(type: ClassNode, flags: number, plan: WritePlan): Encode {
  const stray = strayEncoder(UNTYPED, flags, plan);
  if (writeRuleOf(type.prototype).kind !== 'toJSON') return stray;
  const byValue = plan.encoder(ANY, flags);
  return (writer: Writer, value: unknown): void =>
    (typeof value === 'object' && value !== null && inherits(value, type.prototype) ? byValue : stray)(writer, value);
}

function classEncoder(type: ClassNode, flags: number, plan: WritePlan): Encode {
  const own = ownEncoder(type, flags, plan);
  if (own === undefined) return undeclaredEncoder(type, flags, plan);
  const declared = type.prototype.constructor;
  const stray = strayEncoder(type, flags, plan);
  const asList = once((): Encode => plan.encoder(arrayNode(type), flags));

  const encoderFor = (prototype: object): Encode => {
    if (prototype === type.prototype) return own;
    if (inherits(prototype, type.prototype)) {
      return (plan.isTyped ? undefined : ownEncoder(classNode(prototype, type.args, type.tags), flags, plan)) ?? own;
    }
    const rule = writeRuleOf(prototype);
    if (rule.kind === 'builtIn' && (rule.builtIn === Array.prototype || rule.builtIn === Set.prototype))
      return asList();
    if (rule.kind === 'wrapper') return stray;
    if (rule.kind !== 'builtIn' && rule.kind !== 'unsupported') return own;
    // These have none of the class's fields, and would come out as {}.
    const advice = rule.kind === 'unsupported' ? rule.advice : `The type here is ${className(type.prototype)}.`;
    return (_: Writer, value: unknown): void => {
      throw unsupported(value, advice);
    };
  };

  const byPrototype = new WeakMap<object, Encode>();
  return (writer: Writer, value: unknown): void => {
    if (typeof value !== 'object' || value === null) stray(writer, value);
    else if (value.constructor === declared) own(writer, value);
    else if (value.constructor !== Object) remember(byPrototype, prototypeOf(value), encoderFor)(writer, value);
    else own(writer, refuseThenable(value));
  };
}

function fieldsDecoder(type: ClassNode, plan: ReadPlan): Decode {
  const table = plan.table(type);
  return (reader: Reader): unknown => table.read(reader);
}

/** Guessing at a constructor's arguments could build anything, so an undeclared class is never made. */
function refusingDecoder({ prototype }: ClassNode): Decode {
  const name = className(prototype);
  const message = `Nothing says how to read ${name}. Declare its fields with @Json, or call addCodec(${name}, …).`;
  return (reader: Reader): unknown => {
    if (peekKind(reader) === 'null') return mismatch(reader, name);
    throw withPath(new UnsupportedTypeError(message), pathAt(reader, reader.pos));
  };
}

export const classKind: Kind<ClassNode> = {
  encoder: classEncoder,

  decoder(type: ClassNode, quoted: boolean, plan: ReadPlan): Decode {
    const rule = readRuleOf(type.prototype, plan.isRelaxed);
    if (rule.kind === 'codec') return convertingDecoder(rule.node(), quoted, plan);
    if (rule.kind === 'fields' || type.tags.length > 0) return fieldsDecoder(type, plan);
    if (rule.kind === 'foreign') {
      const decode = (plain: unknown): unknown => rule.convert(plain, plan.view);
      return convertingDecoder({ wire: recordNode(EXACT_ANY), decode }, false, plan);
    }
    if (rule.kind === 'none') return refusingDecoder(type);
    const hasFields = rule.kind === 'unmarshalText' && isDeclared(type.prototype);
    const expected = rule.kind === 'unmarshalText' ? 'string' : 'a value';
    const otherwise = hasFields ? fieldsDecoder(type, plan) : (reader: Reader): unknown => mismatch(reader, expected);
    return hookDecoder(rule.kind, instanceMaker(modelOf(type), false), otherwise);
  },

  wireKinds({ prototype }: ClassNode, shapes: Shapes): readonly JsonKind[] {
    const rule = readRuleOf(prototype);
    if (rule.kind === 'codec') return shapes.wireKinds(rule.node().wire);
    if (rule.kind === 'unmarshalJSON') return EVERY_KIND.filter((kind: JsonKind): boolean => kind !== 'null');
    if (rule.kind === 'unmarshalText') return isDeclared(prototype) ? ['string', 'object'] : ['string'];
    return ['object'];
  },
};
