import type { FieldModel, Holder } from '../../registry/field-model.js';
import { creationFailed } from '../../registry/instances.js';
import type { Access } from '../../registry/members.js';
import { type ClassModel, instantiate, modelOf } from '../../registry/model.js';

/** The last property goes first, which lets V8 keep the object's fast layout. */
function withoutDefaults(instance: object): object {
  for (const property of Object.keys(instance).reverse()) Reflect.deleteProperty(instance, property);
  return instance;
}

export function instanceMaker(model: ClassModel, isPartial: boolean): () => object {
  return (): object => {
    try {
      return isPartial ? withoutDefaults(instantiate(model)) : instantiate(model);
    } catch (error) {
      throw creationFailed(model.prototype, error);
    }
  };
}

/** Reaches an inlined field from the outermost object. A holder that is absent is made for its first value. */
export function accessFromRoot({ access, holders }: FieldModel, isPartial: boolean): Access {
  return holders.reduceRight((inner: Access, { field, type }: Holder): Access => {
    const create = instanceMaker(modelOf(type), isPartial);
    const holderIn = (object: object): object | undefined => (field.access.get(object) as object | null) ?? undefined;
    return {
      get(object: object): unknown {
        const holder = holderIn(object);
        return holder && inner.get(holder);
      },
      set(object: object, value: unknown): void {
        const existing = holderIn(object);
        const holder = existing ?? create();
        inner.set(holder, value);
        if (existing === undefined) field.access.set(object, holder);
      },
    };
  }, access);
}
