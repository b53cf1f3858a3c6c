// The checks of a DTO may use its getters and methods. An object that a merge makes of another class has those on loan,
// since a getter that is missing would let a value pass in silence.

import { DefinitionError } from '../../errors/errors.js';
import type { FieldModel } from '../../registry/fields/field-model.js';
import type { ClassModel } from '../../registry/model/model.js';
import { MARKS } from '../../registry/support/marks.js';
import { descriptorOf, prototypeChain } from '../../registry/support/prototypes.js';
import type { Undo } from './snapshots.js';

/** Those of the innermost merge come last. */
const loans: Undo[] = [];

/** These would change how an instance is read or written. */
const HOOKS = /^(toJSON|then|(append|marshal|unmarshal)(R?JSON|Text))$/;

/** Gives the function that lends an instance of the real class what only the DTO's class has. */
export function lenderOf(dto: ClassModel, real: ClassModel): (instance: object) => object {
  const isSet = (name: string): boolean =>
    dto.fields.some(({ property, readOnly }: FieldModel): boolean => property === name && !readOnly);
  const names = [...new Set(prototypeChain(dto.prototype).flatMap(Object.getOwnPropertyNames))].filter(
    (name: string): boolean => !(name in real.prototype || name === MARKS || HOOKS.test(name) || isSet(name)),
  );
  return (instance: object): object => {
    for (const name of names) {
      if (name in instance) continue;
      const member = { ...descriptorOf(dto.prototype, name), configurable: true, enumerable: false };
      if (Reflect.defineProperty(instance, name, member))
        loans.push((): unknown => Reflect.deleteProperty(instance, name));
      else if (member.get !== undefined && dto.checks.length > 0) {
        throw new DefinitionError(
          `A merge makes a frozen ${real.name} for ${dto.name}, whose check may need its getter ${name}. Give ${real.name} that too.`,
        );
      }
    }
    return instance;
  };
}

export function withLoans<T>(merge: () => T): T {
  const first = loans.length;
  try {
    return merge();
  } finally {
    for (const takeBack of loans.splice(first).reverse()) takeBack();
  }
}
