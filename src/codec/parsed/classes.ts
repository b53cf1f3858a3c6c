// The converters of classes and codecs. Each has the cases of its decoder, in `kinds/class.ts` and `read/codec.ts`.

import { DefinitionError } from '../../errors/errors.js';
import { className } from '../../registry/declarations/instances.js';
import { readRuleOf, readsFields } from '../../registry/dispatch/rules.js';
import { modelOf } from '../../registry/model/model.js';
import { attempt } from '../../registry/support/attempt.js';
import { once } from '../../registry/support/memo.js';
import { inherits } from '../../registry/support/prototypes.js';
import type { ClassNode, CodecNode, TypeNode } from '../../registry/types/type-node.js';
import { RawMessage } from '../../values/raw-message.js';
import type { Code } from '../generate/code.js';
import { checksOfMade, foreignCodec, madeByDialect, refuseUnread } from '../kinds/class.js';
import { tableFinish } from '../read/class-finish.js';
import { codecFinish, planForWire } from '../read/codec.js';
import type { ReadPlan } from '../read/contract.js';
import { isForHook, madeByHook } from '../read/hooks.js';
import { instanceMaker } from '../read/instances.js';
import { invalid } from '../read/problems.js';
import type { Finish, Mark, Run } from '../read/run.js';
import { AS_SENT, AS_TEXT } from './containers.js';
import {
  type Converter,
  type ConverterOf,
  converting,
  convertValue,
  finishing,
  picking,
  refusing,
} from './converter.js';
import { formOf, keeps, kindOf, Live, textOf } from './given.js';
import { objectCode } from './object-code.js';
import { convertObject, type ObjectTable, objectTable } from './objects.js';
import { type Scope, withShortcut } from './shortcuts.js';
import type { ValueRun } from './value-run.js';

export function codecConverter(
  type: TypeNode,
  codec: Pick<CodecNode, 'wire' | 'decode' | 'refusal'>,
  plan: ReadPlan,
  ofWire: (wire: TypeNode, plan: ReadPlan) => Converter,
): Converter {
  // Compiled late, because the wire type may hold the class that is being compiled.
  return picking(
    type,
    once((): Converter => ofWire(codec.wire, planForWire(codec, plan))),
    codecFinish(codec),
  );
}

/** What is compiled of a class once a value has reached it. */
interface Reached {
  readonly objects: ObjectTable;
  readonly finish: Finish | undefined;
  readonly converter: Converter;
}

function reach(type: ClassNode, plan: ReadPlan, of: ConverterOf): Reached {
  const table = plan.table(type);
  const objects = objectTable(table, of);
  const finish = tableFinish(table);
  return { objects, finish, converter: finishing(converting(type, convertObject.bind(undefined, objects)), finish) };
}

function fieldsConverter(type: ClassNode, plan: ReadPlan, of: ConverterOf): Converter {
  const reached = once((): Reached => reach(type, plan, of));
  const usual = picking(type, (): Converter => reached().converter);
  return withShortcut(usual, (scope: Scope): Code | undefined => {
    // A class that is declared wrongly gets no code, and `usual` throws for a value that reaches it.
    const { objects, finish } = attempt(reached) ?? {};
    return objects && objectCode(objects, usual, finish, of, scope);
  });
}

function undeclaredConverter(type: ClassNode, usual: Converter, plan: ReadPlan): Converter {
  const byDialect = converting(type, (given: unknown, run: ValueRun, depth: number): unknown => {
    const mayBeKept = given instanceof Live && given.mayBeKept;
    if (mayBeKept && inherits(given.value as object, type.prototype)) return given.value;
    if (mayBeKept || kindOf(given) !== 'object') return invalid(run, given, 'object');
    const plain = given instanceof Live ? convertValue(AS_SENT, given, run, depth) : given;
    run.hasMetLive = true;
    return madeByDialect(type, plain as object, run, given, plan);
  });
  return picking(
    type,
    (_: unknown, run: ValueRun): Converter => (run.dialect?.makerOf(type.prototype) ? byDialect : usual),
  );
}

export function classConverter(type: ClassNode, quoted: boolean, plan: ReadPlan, of: ConverterOf): Converter {
  const rule = readRuleOf(type.prototype, plan.isRelaxed);
  const forTarget = (inner: Converter): Converter => finishing(inner, plan.merging?.forTarget(type, plan));
  const checked = (inner: Converter): Converter => forTarget(finishing(inner, checksOfMade(type, plan)));
  const ofWire = (wire: TypeNode, inner: ReadPlan): Converter => of(wire, quoted, inner);
  if (rule.kind === 'codec') return checked(codecConverter(type, rule.node(), plan, ofWire));
  if (rule.kind === 'fields' || type.tags.length > 0) return fieldsConverter(type, plan, of);
  if (rule.kind === 'foreign' && plan.view.keys !== undefined)
    throw new DefinitionError(
      `class-transformer reads ${className(type.prototype)} by its wire names, so keys: 'properties' cannot. Declare its fields with @Json.`,
    );
  if (rule.kind === 'foreign')
    return forTarget(
      undeclaredConverter(type, codecConverter(type, foreignCodec(rule.convert, plan), plan, ofWire), plan),
    );
  if (rule.kind === 'none') {
    const keep = (given: unknown, run: ValueRun): unknown =>
      keeps(type, given) ? given.value : refuseUnread(type, run, given, formOf(given) === null);
    return undeclaredConverter(type, converting(type, keep), plan);
  }
  const hook = rule.kind;
  const isText = hook === 'unmarshalText';
  const otherwise =
    isText && readsFields(type) ? fieldsConverter(type, plan, of) : refusing(isText ? 'string' : 'a value');
  const create = instanceMaker(modelOf(type), false);
  const call = (_: Run, text: unknown, at: Mark): unknown =>
    madeByHook(create(), hook, isText ? (text as string) : new RawMessage(text as string), at);
  const byHook = checked(finishing(isText ? converting(type, textOf) : AS_TEXT, call));
  return picking(type, (given: unknown): Converter => (isForHook(hook, kindOf(given)) ? byHook : otherwise));
}
