// What users have said about their classes, as they said it.
import 'reflect-metadata';
import type { CheckRule } from '../constraints/rule.js';
import type { FieldModel } from '../fields/field-model.js';
import type { ClassOptions, FieldOptions, FieldsCheck } from '../fields/options.js';
import { isPrototype, lendMarks, mark, refuseLostRules } from '../support/marks.js';
import { remember } from '../support/memo.js';
import { prototypeChain } from '../support/prototypes.js';
import { invalidate, perRevision } from '../support/revision.js';
import type { Scope } from '../types/type-spec.js';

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
  /** Where several of those classes declare it: each adds what an earlier one demands to the resolved field. */
  readonly limits?: readonly FieldLimit[];
  /** Its place in the source. */
  readonly order: number;
  /** Why the member cannot be a field at all. */
  readonly problem?: string;
}

export type FieldLimit = (field: FieldModel, scope: Scope) => FieldModel;

export type AfterReadHook = (instance: object, context: unknown) => unknown;

export interface DeclaredCheck extends Pick<CheckRule, 'name' | 'check'> {
  /** The properties that it is about, if it names them. */
  readonly fields?: readonly string[];
  /** For one that names them: it was copied into a `PartialType`. */
  readonly isPartial?: boolean;
  /** For a check that was copied from another class with some of its fields: the properties that were left behind. */
  readonly lacks: readonly string[];
  /** Those of them that it named. It was not written for another field of such a name. */
  readonly omitted?: readonly string[];
}

interface ClassDeclaration {
  readonly fields: FieldDeclaration[];
  copiedChecks?: readonly DeclaredCheck[];
  /** The prototypes of the classes that a mapped type was made from. */
  sources?: readonly object[];
  /** By the function that the other class was given. */
  copiedAfterReads?: ReadonlyMap<unknown, AfterReadHook>;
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

/** The properties and options that a class and its bases name. Metadata objects inherit as prototypes do. */
function statementsOf(owner: object): string[] {
  const ofField = ({ property, hidden, options }: FieldDeclaration): string[] =>
    ['', ...(hidden ? ['-'] : Object.keys(options))].map((option: string): string => `${String(property)}: ${option}`);
  return prototypeChain(owner)
    .flatMap(ownersOf)
    .flatMap((link: object): string[] => {
      const { fields, options } = declarations.get(link) ?? {};
      return fields === undefined ? [] : ['declared', ...Object.keys(options ?? {}), ...fields.flatMap(ofField)];
    });
}

function emptyDeclaration(owner: object): ClassDeclaration {
  if (isPrototype(owner)) list(owner);
  mark(owner, statementsOf);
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

/**
 * A standard decorator first sees its class when an instance is made. False if the instance does not lead to the
 * metadata, as where a class decorator has put a wrapper in the place of the class.
 */
export function meetClass(metadata: object, instance: object): boolean {
  const chain = prototypeChain(instance);
  const prototype = chain.findLast((link: object): boolean => ownersOf(link)[0] === metadata);
  if (prototype === undefined) {
    // A plain object, which a base's constructor may return, has no class to mark.
    if (chain.length > 2 && lendMarks(metadata, chain[1]) && consulted.has(chain[1])) invalidate();
    return false;
  }
  if (declarations.has(prototype)) return true;
  list(prototype);
  watcher?.(prototype);
  return true;
}

function ownValue(object: unknown, key: PropertyKey): unknown {
  return Object.getOwnPropertyDescriptor(Object(object), key)?.value;
}

function ownersOf(prototype: object): object[] {
  const type = ownValue(prototype, 'constructor');
  // A mixin may have copied the `constructor` of another class.
  const metadata = ownValue(type, 'prototype') === prototype && ownValue(type, symbols.metadata as symbol);
  return typeof metadata === 'object' && metadata !== null ? [metadata, prototype] : [prototype];
}

const complete = perRevision((): WeakSet<object> => new WeakSet());

/**
 * The declarations of a class and its bases, the furthest base first. It throws for a class that has others, in a second
 * copy of classwire or from a mixin. Unless `isKept`, the class may be unfinished, and nothing is compiled from them.
 */
export function levelsOf(prototype: object, isKept: boolean = true): Level[] {
  const chain = prototypeChain(prototype);
  if (isKept && !complete().has(prototype)) {
    refuseLostRules(chain, chain.flatMap(ownersOf));
    complete().add(prototype);
  }
  const levels: Level[] = [];
  for (const link of chain.reverse()) {
    for (const owner of ownersOf(link)) {
      if (isKept) consulted.add(owner);
      const declaration = declarations.get(owner);
      if (declaration !== undefined) levels.push({ prototype: link, ...declaration });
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

/** Those of a class and its bases, each with the function that was given. */
export function afterReadHooksOf(levels: readonly Level[]): [given: unknown, run: AfterReadHook][] {
  return levels.flatMap(
    ({ options: { afterRead }, copiedAfterReads = new Map() }: Level): [unknown, AfterReadHook][] =>
      afterRead === undefined ? [...copiedAfterReads] : [...copiedAfterReads, [afterRead, afterRead]],
  );
}

function checksIn({
  fields,
  check,
  asyncCheck,
}: Pick<ClassOptions, 'check' | 'asyncCheck'> & Partial<Pick<FieldsCheck, 'fields'>>): DeclaredCheck[] {
  const checks: DeclaredCheck[] = check ? [{ name: 'check', check, fields, lacks: [] }] : [];
  return asyncCheck ? [...checks, { name: 'asyncCheck', check: asyncCheck, fields, lacks: [] }] : checks;
}

/** A subclass's checks add to those of its bases. */
export function checksOf(levels: readonly Level[]): DeclaredCheck[] {
  const all: DeclaredCheck[] = [];
  for (const { options, copiedChecks = [] } of levels) {
    const { checks, check, asyncCheck } = options;
    all.push(...copiedChecks);
    if (Array.isArray(checks)) all.push(...checks.flatMap(checksIn));
    all.push(...checksIn({ check, asyncCheck }));
  }
  const isField = (name: string): boolean =>
    levels.some(({ fields }: Level): boolean =>
      fields.some(({ property }: FieldDeclaration): boolean => property === name),
    );
  return all.filter(({ omitted }: DeclaredCheck): boolean => !omitted?.some(isField));
}
