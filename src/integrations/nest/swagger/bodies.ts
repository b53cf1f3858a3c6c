// Points the body of each route at the component of the mode that it is read in.

import { DEFAULT_VIEW } from '../../../registry/fields/view.js';
import { attempt } from '../../../registry/support/attempt.js';
import { remember } from '../../../registry/support/memo.js';
import { type ClassNode, type TypeNode, unrefined } from '../../../registry/types/type-node.js';
import { formInside, formOf } from '../../../schema/form.js';
import { partialOf } from '../../mapped-types/partial-types.js';
import * as swagger from '../../swagger/metadata.js';
import type { Handler } from '../internals/handlers.js';
import { isDeclaredClass } from '../requests/classes.js';
import type { Input } from '../requests/inputs.js';
import { readOptionsOf } from '../requests/read.js';
import { documentIfDeclared, modelFor } from './classes.js';
import { componentOf, ownModeOf } from './components.js';
import { type Mode, modeOf } from './modes.js';
import { styleKeyedQuery } from './parameters.js';

/** A parameter that is a declared class, or a list of one. */
interface Reading {
  readonly input: Input;
  readonly type: ClassNode;
  readonly isList: boolean;
  readonly mode: Mode;
  /** It is read as the `PartialType` that it is. */
  readonly isPatch: boolean;
}

function readingOf(input: Input): Reading | [] {
  const { claim, types } = input;
  if (claim === undefined || types.length === 0) return [];
  const [outer] = types;
  const inner = outer.kind === 'list' ? outer.item : outer;
  const type: TypeNode | undefined = inner.kind === 'union' ? inner.base : unrefined(inner);
  if (type?.kind !== 'class' || !isDeclaredClass(type.prototype.constructor)) return [];
  const form = formInside(
    type,
    formInside(outer, { ...formOf('input', readOptionsOf(claim, false), false), view: DEFAULT_VIEW }),
  );
  const mode = modeOf(form, claim.options.validation !== false);
  return { input, type, isList: inner !== outer, mode, isPatch: mode !== 'whole' && form.partial === partialOf(outer) };
}

/** By method: what `@ApiBody` and its like have recorded, before any application changed that. */
const givenParameters = new WeakMap<object, swagger.Notes[]>();

function pointBody({ input: { handler, parameter }, type, isList, mode }: Reading): void {
  if (parameter.type !== 'body' || parameter.data) return;
  const { method } = handler;
  const named = type.prototype.constructor;
  const isFound =
    type.args.length === 0 && mode === ownModeOf(type) && (mode === 'whole' || parameter.metatype === named);
  if (isFound && !givenParameters.has(method)) return;
  const given = remember(
    givenParameters,
    method,
    (): swagger.Notes[] => Reflect.getMetadata(swagger.PARAMETERS, method) ?? [],
  );
  const body = given.find((notes: swagger.Notes): boolean => notes.in === 'body');
  if (body !== undefined && swagger.innermostType(body.type) !== named) return;
  // Late, since the plugin's notes may still come.
  const model = swagger.lazyType((): object => {
    const found = modelFor(componentOf(type, mode));
    return isList ? [found] : found;
  });
  const others = given.filter((notes: swagger.Notes): boolean => notes !== body);
  Reflect.defineMetadata(swagger.PARAMETERS, [...others, { in: 'body', required: true, ...body, type: model }], method);
}

/** A route that is declared wrongly is reported elsewhere. */
export function documentBodies(routes: readonly Handler[], inputsOf: (route: Handler) => Input[]): void {
  const inputs = routes.flatMap((route: Handler): Input[] => attempt((): Input[] => inputsOf(route)) ?? []);
  for (const input of inputs) attempt((): void => styleKeyedQuery(input));
  const readings = inputs.flatMap((input: Input): Reading | [] => attempt((): Reading | [] => readingOf(input)) ?? []);
  for (const { type, mode, isPatch } of readings) {
    if (isPatch) ownModeOf(type, mode);
    documentIfDeclared(type.prototype.constructor);
  }
  readings.forEach(pointBody);
}
