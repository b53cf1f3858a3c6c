// How a merge reaches a property of its target. That of an entity is reached as its ORM needs.

import type { Entity, Note } from '../../registry/dispatch/entities.js';
import { entityOf } from '../../registry/dispatch/extensions.js';
import type { FieldModel } from '../../registry/fields/field-model.js';
import { remember } from '../../registry/support/memo.js';
import { detached } from '../rules/copy.js';
import { setField, type Undo } from './changes.js';

export interface Property {
  /** Gives what may be merged into. */
  readonly get: () => unknown;
  readonly set: (value: unknown, undoes: Undo[]) => void;
}

/** For the undoes of each merge, the objects whose whole state is among them. */
const noted = new WeakMap<Undo[], Set<object>>();

export function noteIn(undoes: Undo[]): Note {
  const subjects = remember(noted, undoes, (): Set<object> => new Set());
  return (take: () => Undo, subject: object = take): void => {
    if (!subjects.has(subject)) undoes.push(take());
    subjects.add(subject);
  };
}

export function propertyIn(
  owner: object,
  { property, access: usual }: Pick<FieldModel, 'property' | 'access'>,
  entity: Entity | undefined,
): Property {
  const access = entity?.access(property, usual) ?? usual;
  return {
    get: (): unknown => (entity?.comparesValues ? detached(access.get(owner)) : access.get(owner)),
    set(value: unknown, undoes: Undo[]): void {
      // The ORM has seen the changes inside its own object. Setting that again would store all of it.
      if (entity !== undefined && entityOf(value) !== undefined && value === access.get(owner)) return;
      entity?.keep?.(noteIn(undoes), property, value);
      setField(access, owner, value, undoes);
    },
  };
}
