// What users have said about their classes, as they said it.
import 'reflect-metadata';
import { remember } from './memo.js';
import type { ClassOptions, FieldOptions } from './options.js';
import { invalidate } from './revision.js';

/** How a standard decorator reaches a `#private` member. A getter has no `set`, and a setter no `get`. */
export interface PrivateAccess {
  has(object: object): boolean;
  get?(object: object): unknown;
  set?(object: object, value: unknown): void;
}

export interface FieldDeclaration {
  readonly property: string | symbol;
  readonly options: FieldOptions;
  readonly hidden: boolean;
  readonly origin: 'legacy' | 'standard' | 'defineClass';
  /** False for a getter or setter, whose code must not run just to find an initial value. */
  readonly isStored: boolean;
  readonly privateAccess?: PrivateAccess;
  /** For a field that was copied from another class: its initial value there. */
  readonly initialValue?: () => unknown;
  /** For such a field: what that class leaves out by default. */
  readonly classDefaults?: Pick<ClassOptions, 'omitEmpty' | 'omitNull'>;
  /** Its place in the source. */
  readonly order: number;
  /** Why the member cannot be a field at all. */
  readonly problem?: string;
}

interface ClassDeclaration {
  readonly fields: FieldDeclaration[];
  options: ClassOptions;
}

/** A class's own declarations, with its prototype. */
export interface Level extends ClassDeclaration {
  readonly prototype: object;
}

// Compilers pass standard decorators a metadata object only where this symbol exists. It is always read in
// place, because a runtime or another library may bring its own.
const symbols = Symbol as { metadata?: symbol };
symbols.metadata ??= Symbol.for('Symbol.metadata');

/** By prototype, or by the metadata object, which is all that a standard member decorator learns of its class. */
const declarations = new WeakMap<object, ClassDeclaration>();

/** Defining a new class leaves compiled code alone. Only a change to a class already in use drops it. */
const consulted = new WeakSet<object>();

/** All owners, for tools that document classes. They are held weakly, where the runtime can. */
const owners = new Set<WeakRef<object>>();
const collected = typeof FinalizationRegistry === 'function' && new FinalizationRegistry(owners.delete.bind(owners));

function emptyDeclaration(owner: object): ClassDeclaration {
  if (collected) {
    const reference = new WeakRef(owner);
    owners.add(reference);
    collected.register(owner, reference);
  }
  return { fields: [], options: {} };
}

/** The prototypes that legacy decorators and `defineClass` have declared. */
export function declaredPrototypes(): object[] {
  return [...owners]
    .map((reference: WeakRef<object>): object | undefined => reference.deref())
    .filter((owner: object | undefined): owner is object => owner !== undefined && Object.hasOwn(owner, 'constructor'));
}

export function declarationOf(owner: object): ClassDeclaration {
  if (consulted.has(owner)) invalidate();
  return remember(declarations, owner, emptyDeclaration);
}

export function prototypeChain(prototype: object | null): object[] {
  return prototype === null ? [] : [prototype, ...prototypeChain(Object.getPrototypeOf(prototype))];
}

/** The descriptor of a property, from the object itself or its nearest prototype that has one. */
export function descriptorOf(object: object, property: PropertyKey): PropertyDescriptor | undefined {
  for (let link: object | null = object; link !== null; link = Object.getPrototypeOf(link)) {
    const descriptor = Object.getOwnPropertyDescriptor(link, property);
    if (descriptor !== undefined) return descriptor;
  }
  return undefined;
}

function ownValue(object: unknown, key: PropertyKey): unknown {
  return Object.getOwnPropertyDescriptor(Object(object), key)?.value;
}

function ownersOf(prototype: object): object[] {
  const metadata = ownValue(ownValue(prototype, 'constructor'), symbols.metadata as symbol);
  return typeof metadata === 'object' && metadata !== null ? [metadata, prototype] : [prototype];
}

/** The declarations of a class and its bases, the furthest base first. */
export function levelsOf(prototype: object): Level[] {
  const levels: Level[] = [];
  for (const link of prototypeChain(prototype).reverse()) {
    for (const owner of ownersOf(link)) {
      consulted.add(owner);
      const declaration = declarations.get(owner);
      if (declaration !== undefined) levels.push({ ...declaration, prototype: link });
    }
  }
  return levels;
}

export function isDeclared(prototype: object): boolean {
  return levelsOf(prototype).length > 0;
}

export function hasEmittedType(prototype: object, property: string | symbol): boolean {
  return Reflect.hasOwnMetadata('design:type', prototype, property);
}

/** The class that the compiler recorded for a property, under `emitDecoratorMetadata`. */
export function emittedType(prototype: object, property: string | symbol): unknown {
  return Reflect.getOwnMetadata('design:type', prototype, property);
}
