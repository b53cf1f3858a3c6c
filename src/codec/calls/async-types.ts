// Which types have an `asyncCheck`, at any depth.

import { mayHaveAsyncChecks } from '../../registry/constraints/async-use.js';
import type { Rule } from '../../registry/constraints/rule.js';
import { className } from '../../registry/declarations/instances.js';
import { isDeclared } from '../../registry/declarations/store.js';
import { readRuleOf } from '../../registry/dispatch/rules.js';
import type { FieldModel } from '../../registry/fields/field-model.js';
import { isRead, type ViewOptions } from '../../registry/fields/view.js';
import type { ClassCheck } from '../../registry/model/class-checks.js';
import { modelOf } from '../../registry/model/model.js';
import { attempt } from '../../registry/support/attempt.js';
import { remember } from '../../registry/support/memo.js';
import { perRevision } from '../../registry/support/revision.js';
import type { ClassNode, TypeNode } from '../../registry/types/type-node.js';
import type { UnmarshalOptions } from '../read/options.js';
import { CannotWait } from '../read/refusal.js';
import { typesWithin } from '../rules/place.js';

/** With `'maybe'`, it leads to a class that cannot be looked into, such as one that another library makes. */
export type Asynchrony = 'always' | 'maybe' | 'never';

function isAsync({ name }: Rule | ClassCheck): boolean {
  return name === 'asyncCheck';
}

function findAsynchrony(side: ViewOptions['side'], root: TypeNode): Asynchrony {
  let found: Asynchrony = 'never';
  const inClass = (type: ClassNode): TypeNode[] | undefined => {
    if (!isDeclared(type.prototype) && type.tags.length === 0)
      return /^(foreign|none)$/.test(readRuleOf(type.prototype).kind) ? undefined : [];
    const { checks, fields } = modelOf(type);
    if (checks.some(isAsync)) found = 'always';
    return fields.flatMap((field: FieldModel): TypeNode[] =>
      isRead(field, { side }) ? [field.intake?.type ?? field.type] : [],
    );
  };
  const inFields = (type: TypeNode): readonly TypeNode[] => {
    const inner = type.kind === 'class' ? attempt((): TypeNode[] | undefined => inClass(type)) : [];
    if (type.rules?.some(isAsync)) found = 'always';
    else if (inner === undefined && found === 'never') found = 'maybe';
    return inner ?? [];
  };
  return attempt((): unknown => typesWithin([root], inFields)) === undefined && found === 'never' ? 'maybe' : found;
}

function asynchronyOn(side: ViewOptions['side']): (type: TypeNode) => Asynchrony {
  const known = perRevision((): WeakMap<TypeNode, Asynchrony> => new WeakMap());
  const find = findAsynchrony.bind(undefined, side);
  return (type: TypeNode): Asynchrony => remember(known(), type, find);
}

const onServer = asynchronyOn('server');
const onClient = asynchronyOn('client');

export function asynchronyOf(type: TypeNode, { asyncChecks, side }: UnmarshalOptions): Asynchrony {
  return mayHaveAsyncChecks() && asyncChecks !== 'skip' ? (side === 'client' ? onClient : onServer)(type) : 'never';
}

/** For a call that may be synchronous. Whether it throws must not depend on the keys that were sent. */
export function refuseToWait(type: TypeNode, options: UnmarshalOptions): void {
  if (asynchronyOf(type, options) === 'always' && options.defer === undefined)
    throw new CannotWait(type.kind === 'class' ? className(type.prototype) : undefined);
}
