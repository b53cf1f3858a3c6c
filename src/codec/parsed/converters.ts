// Compiles the converter of a type, as a plan does its decoder.

import { registeredReader } from '../../registry/dispatch/custom.js';
import { remember } from '../../registry/support/memo.js';
import { type CodecNode, hasRules, type NodeOf, type TypeNode, unrefined } from '../../registry/types/type-node.js';
import { RawMessage } from '../../values/raw-message.js';
import { CompileCache } from '../calls/compile-cache.js';
import { parserOf, type ScalarKind } from '../kinds/parsers.js';
import type { ReadPlan } from '../read/contract.js';
import { rulesFinish } from '../read/refined.js';
import type { Run } from '../read/run.js';
import { parseText } from '../read/scalars.js';
import { lazyConverter, nullableConverter, oneOfConverter, unionConverter } from './choices.js';
import { classConverter, codecConverter } from './classes.js';
import {
  AS_TEXT,
  byValueConverter,
  listConverter,
  mapConverter,
  recordConverter,
  tupleConverter,
} from './containers.js';
import { type Converter, type ConverterOf, converting, finishing } from './converter.js';
import { kindOf, textOf } from './given.js';
import type { ValueRun } from './value-run.js';

type Compile<Node> = (type: Node, quoted: boolean, plan: ReadPlan, of: ConverterOf) => Converter;

const CONVERTERS: { readonly [Name in Exclude<TypeNode['kind'], ScalarKind>]: Compile<NodeOf<Name>> } = {
  any: byValueConverter,
  class: classConverter,
  codec: (type: CodecNode, quoted: boolean, plan: ReadPlan): Converter =>
    codecConverter(type, type, plan, (wire: TypeNode, inner: ReadPlan): Converter => converterOf(wire, quoted, inner)),
  lazy: lazyConverter,
  list: listConverter,
  map: mapConverter,
  nullable: nullableConverter,
  oneOf: oneOfConverter,
  raw: (): Converter => finishing(AS_TEXT, (_: Run, text: unknown): unknown => new RawMessage(text as string)),
  record: recordConverter,
  tuple: tupleConverter,
  union: unionConverter,
  untyped: byValueConverter,
};

function builtInConverter(type: TypeNode, quoted: boolean, plan: ReadPlan): Converter {
  if (type.kind in CONVERTERS)
    return (CONVERTERS[type.kind as 'any'] as Compile<TypeNode>)(type, quoted, plan, converterOf);
  const parse = parserOf(type as NodeOf<ScalarKind>, quoted);
  return converting(type, (given: unknown, run: ValueRun): unknown => {
    const kind = kindOf(given);
    return kind === 'string' ? parseText(parse, run, given, textOf(given)) : parse(run, given, kind, textOf(given));
  });
}

function compile(type: TypeNode, quoted: boolean, plan: ReadPlan): Converter {
  // The decoder refuses a type that cannot be read, so that both readers refuse the same.
  plan.decoder(type, quoted);
  if (type.kind === 'enum') return finishing(builtInConverter(type, quoted, plan), rulesFinish(type, plan), type);
  if (hasRules(type)) return finishing(converterOf(unrefined(type), quoted, plan), rulesFinish(type, plan), type);
  const registered = registeredReader(type.builtIn);
  if (registered === undefined) return builtInConverter(type, quoted, plan);
  // As its own wire type, a class is not converted again.
  return codecConverter(
    type,
    registered.node(),
    plan,
    (wire: TypeNode, inner: ReadPlan): Converter =>
      wire.builtIn === registered.owner
        ? finishing(builtInConverter(unrefined(wire), quoted, inner), rulesFinish(wire, inner))
        : converterOf(wire, quoted, inner),
  );
}

const caches = new WeakMap<ReadPlan, CompileCache>();
const newCache = (): CompileCache => new CompileCache();

export function converterOf(type: TypeNode, quoted: boolean, plan: ReadPlan): Converter {
  const cache = remember(caches, plan, newCache);
  return cache.find(type, Number(quoted)) ?? cache.add(type, Number(quoted), compile(type, quoted, plan));
}
