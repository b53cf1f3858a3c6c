// What users have said about their classes, as they said it.
import 'reflect-metadata';
import type { Check } from './constraints/rule.js';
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

export interface DeclaredCheck {
  readonly check: Check;
  /** For a check that was copied from another class with some of its fields: the properties that were left behind. */
  readonly lacks: readonly string[];
}

interface ClassDeclaration {
  readonly fields: FieldDeclaration[];
  copiedChecks?: readonly DeclaredCheck[];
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

/** The declared classes, for tools that go through them all. They are held weakly, where the runtime can. */
const prototypes = new Set<WeakRef<object>>();
const collected =
  typeof FinalizationRegistry === 'function' && new FinalizationRegistry(prototypes.delete.bind(prototypes));

function list(prototype: object): void {
  if (!collected) return;
  const reference = new WeakRef(prototype);
  prototypes.add(reference);
  collected.register(prototype, reference);
}

function isPrototype(owner: object): boolean {
  return Object.hasOwn(owner, 'constructor');
}

function emptyDeclaration(owner: object): ClassDeclaration {
  if (isPrototype(owner)) list(owner);
  return { fields: [], options: {} };
}

/** Of a class with only standard member decorators, nothing is known until it has an instance. */
export function declaredPrototypes(): object[] {
  return [...prototypes]
    .map((reference: WeakRef<object>): object | undefined => reference.deref())
    .filter((prototype: object | undefined): prototype is object => prototype !== undefined);
}

let watcher: ((prototype: object) => void) | undefined;

/** Has a function called with the prototype of each class that is declared from now on. */
export function watchDeclarations(watch: (prototype: object) => void): void {
  watcher = watch;
}

export function declarationOf(owner: object): ClassDeclaration {
  if (consulted.has(owner)) invalidate();
  const declaration = remember(declarations, owner, emptyDeclaration);
  if (isPrototype(owner)) watcher?.(owner);
  return declaration;
}

/** A standard decorator first sees its class when an instance is made. */
export function meetClass(metadata: object, instance: object): void {
  const prototype = prototypeChain(instance).findLast((link: object): boolean => ownersOf(link)[0] === metadata);
  if (prototype === undefined || declarations.has(prototype)) return;
  list(prototype);
  watcher?.(prototype);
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

/** The declarations of a class and its bases, the furthest base first. Unless `isKept`, nothing is compiled from them. */
export function levelsOf(prototype: object, isKept: boolean = true): Level[] {
  const levels: Level[] = [];
  for (const link of prototypeChain(prototype).reverse()) {
    for (const owner of ownersOf(link)) {
      if (isKept) consulted.add(owner);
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

/** A subclass's check adds to those of its bases. */
export function checksOf(levels: readonly Level[]): DeclaredCheck[] {
  return levels.flatMap(({ options: { check }, copiedChecks = [] }: Level): readonly DeclaredCheck[] =>
    check === undefined ? copiedChecks : [...copiedChecks, { check, lacks: [] }],
  );
}
