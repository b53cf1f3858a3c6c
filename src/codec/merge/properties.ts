// How a merge reaches a property of its target. That of an entity is reached as its ORM needs.

import type { Entity } from '../../registry/entities.js';
import { entityOf } from '../../registry/extensions.js';
import type { FieldModel } from '../../registry/field-model.js';
import { detached } from '../rules/copy.js';
import { setField, type Undo } from './changes.js';

export interface Property {
  /** Gives what may be merged into. */
  readonly get: () => unknown;
  readonly set: (value: unknown, undoes: Undo[]) => void;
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
      const restore = entity?.keep?.(property, value);
      if (restore !== undefined) undoes.push(restore);
      setField(access, owner, value, undoes);
    },
  };
}
