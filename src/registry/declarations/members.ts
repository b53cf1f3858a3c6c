// Settles inheritance: which properties a class declares, in what order, and how each is reached.

import type { Access, Source } from '../fields/field-model.js';
import type { Intake } from '../fields/intake.js';
import { descriptorOf, inherits, prototypeChain } from '../support/prototypes.js';
import { type FieldDeclaration, hasEmittedType, type Level, type PrivateAccess } from './store.js';

export interface Member extends FieldDeclaration, Pick<Source, 'canSet' | 'compute'> {
  /** The prototype of the class that declared it. */
  readonly declaredOn: object;
  readonly access: Access;
  readonly intake?: Intake;
  /** Only another library's decorators declare it, and they ask for no type. */
  readonly isBorrowed?: boolean;
  readonly canGet: boolean;
}

type Properties = Record<PropertyKey, unknown>;

export function publicAccess(property: string | symbol): Access {
  return {
    get: (object: object): unknown => (object as Properties)[property],
    set: (object: object, value: unknown): void => {
      (object as Properties)[property] = value;
    },
    name: typeof property === 'string' ? property : undefined,
  };
}

/** The name of a member without its `#`. */
export function plainName({ property, privateAccess }: FieldDeclaration): string {
  return privateAccess === undefined ? String(property) : String(property).slice(1);
}

function privateFieldAccess({ has, get, set }: PrivateAccess, name: string, prototype: object): Access {
  return {
    // A plain row has no private members, and holds the value under the name without `#`.
    get: (object: object): unknown =>
      has(object) || inherits(object, prototype) ? get?.(object) : (object as Properties)[name],
    set(object: object, value: unknown): void {
      if (has(object) || inherits(object, prototype)) set?.(object, value);
      else (object as Properties)[name] = value;
    },
  };
}

function accessorOf(prototype: object, property: string | symbol): PropertyDescriptor | undefined {
  const descriptor = descriptorOf(prototype, property);
  return descriptor === undefined || 'value' in descriptor ? undefined : descriptor;
}

/** An accessor with both halves that stands over a decorated field is the compiler's or a library's. */
function computation(field: FieldDeclaration, prototype: object): Member['compute'] {
  const { get, set } = accessorOf(prototype, field.property) ?? {};
  if (get === undefined || (set !== undefined && field.isStored && field.origin !== 'defineClass')) return undefined;
  return (object: object): unknown => Reflect.apply(get, object, []);
}

function toMember(field: FieldDeclaration, declaredOn: object, prototype: object): Member {
  const { property, privateAccess } = field;
  const accessor = privateAccess ?? accessorOf(prototype, property);
  // A literal that begins with a spread is ten times slower to build, which shows in start-up.
  return Object.assign({}, field, {
    declaredOn,
    access: privateAccess ? privateFieldAccess(privateAccess, plainName(field), declaredOn) : publicAccess(property),
    isStored: field.isStored && (field.origin === 'standard' || accessor === undefined),
    // An ORM may put a lone setter over a decorated field.
    canGet: accessor === undefined || accessor.get !== undefined || (field.isStored && field.origin !== 'defineClass'),
    canSet: accessor === undefined || accessor.set !== undefined,
    compute: computation(field, prototype),
  });
}

/** Two classes' private members are distinct even under one name. */
export function identityOf({ property, privateAccess }: FieldDeclaration): unknown {
  return privateAccess ?? property;
}

/** A redeclared property keeps its base's place, and none of its base's options. Hidden members are included. */
export function membersOf(prototype: object, levels: readonly Level[]): Member[] {
  const members = new Map<unknown, Member>();
  for (const level of levels) {
    const inOrder = [...level.fields].sort((a: FieldDeclaration, b: FieldDeclaration): number => a.order - b.order);
    for (const field of inOrder) {
      // A faulty member replaces nothing.
      const identity = field.problem === undefined ? identityOf(field) : field;
      members.set(identity, toMember(field, level.prototype, prototype));
    }
  }
  return [...members.values()];
}

/** A property that is a field although no declaration names it. */
export function implicitMember(property: string, prototype: object): Member {
  const field = { property, options: {}, hidden: false, origin: 'defineClass', isStored: true, order: 0 } as const;
  return toMember(
    field,
    prototypeChain(prototype).find((link: object): boolean => hasEmittedType(link, property)) ?? prototype,
    prototype,
  );
}
