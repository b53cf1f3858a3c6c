// The registry knows a class by the identity of its prototype. That look-up misses in a second copy of classwire, and
// for a class that a mixin library has copied the prototype into. A mark on the class travels along and shows the miss.

import { DefinitionError } from '../../errors/errors.js';
import { attempt } from './attempt.js';
import { remember } from './memo.js';

/** Other versions of classwire read this shape. */
interface Mark {
  /** Stands for the copy that made the mark. Its stack says where that copy was loaded from. */
  readonly copy: Error;
  /** A prototype, or the metadata object of standard decorators. */
  readonly owner: object;
  /** What was said of the class, as texts to compare. */
  readonly statements: (owner: object) => readonly string[];
}

/** A string, since many mixin functions copy no symbols. */
export const MARKS = '__classwire';
const THIS_COPY = new Error();

const made = new WeakMap<object, Mark[]>();

export function isPrototype(owner: object): boolean {
  return Object.hasOwn(owner, 'constructor');
}

/** No getter runs, since Mongoose's `loadClass` puts one of its own in the place of each. */
function ownMarks(object: object): readonly Mark[] {
  const { get, value } = Object.getOwnPropertyDescriptor(object, MARKS) ?? {};
  return listOfMarks(get === undefined ? value : Reflect.get(get, MARKS));
}

function listOfMarks(value: unknown): readonly Mark[] {
  return Array.isArray(value) ? value : [];
}

/**
 * The marks are behind a getter that hides them from an instance. MobX would copy a value to each instance, Nest would list
 * a function as a method, and lodash's `omit` would copy an enumerable symbol. An instance gets an idle function, since
 * a constructor may bind whatever its prototype has.
 */
function addMarks(object: object, more: readonly Mark[]): void {
  const marks = [...ownMarks(object), ...more];
  function get(this: object): unknown {
    if (isPrototype(this)) return marks;
    return Object.prototype.isPrototypeOf.call(object, this) ? idle : undefined;
  }
  // A frozen prototype or a proxy may refuse.
  attempt((): object =>
    Object.defineProperty(object, MARKS, { get: Object.assign(get, { [MARKS]: marks }), set, configurable: true }),
  );
}

function idle(): void {}

/** For a mixin function that copies by assignment. */
function set(this: object, marks: unknown): void {
  if (isPrototype(this)) addMarks(this, listOfMarks(marks));
}

export function mark(owner: object, statements: Mark['statements']): void {
  const own = remember(made, owner, (): Mark[] => []);
  if (own.some((known: Mark): boolean => known.statements === statements)) return;
  own.push({ copy: THIS_COPY, owner, statements });
  addMarks(owner, own.slice(-1));
}

const HAS_FORM = ['a form of its own'];
const hasForm = (): readonly string[] => HAS_FORM;

/** For a class that is written by a codec, an encoder or a rule of classwire's own, and not by its properties. */
export function markForm(prototype: object): void {
  mark(prototype, hasForm);
}

/** Gives a prototype the marks of the metadata that its constructor does not lead to. False if it has them. */
export function lendMarks(metadata: object, prototype: object): boolean {
  const known = ownMarks(prototype);
  const more = ownMarks(metadata).filter((one: Mark): boolean => !known.includes(one));
  if (more.length > 0) addMarks(prototype, more);
  return more.length > 0;
}

function inheritedMarks(object: unknown): readonly Mark[] {
  if (Object(object) !== object) return [];
  const own = ownMarks(object as object);
  return own.length > 0 ? own : inheritedMarks(Object.getPrototypeOf(object));
}

function marksAround(link: object): Mark[] {
  const type: object = Object(Object.getOwnPropertyDescriptor(link, 'constructor')?.value);
  const metadataOf = (of: unknown): unknown =>
    Reflect.get(Object(of), (Symbol as { metadata?: symbol }).metadata ?? '');
  // A mixin may copy `constructor`, or the static members, among which standard decorators keep their metadata.
  const holders = [link, Reflect.get(type, 'prototype'), metadataOf(type), metadataOf(Object.getPrototypeOf(type))];
  // A proxy that stands for several prototypes need not describe what those inherit.
  const isProxied = !Object.hasOwn(link, MARKS) && !(MARKS in Object(Object.getPrototypeOf(link)));
  return [...holders.flatMap(inheritedMarks), ...(isProxied ? listOfMarks(Reflect.get(link, MARKS)) : [])];
}

function placeOf({ stack }: Error): string {
  return /(?:file:\/\/|https?:\/|[a-z]:)?[\\/][^\n]*?(?=:\d+:\d+)/i.exec(String(stack))?.[0] ?? 'an unknown place';
}

function refusal({ copy, owner }: Mark, prototype: object): DefinitionError {
  const nameOf = (of: object): string => (isPrototype(of) && of.constructor.name) || 'a class';
  if (copy !== THIS_COPY) {
    return new DefinitionError(
      `Two copies of classwire are loaded. The one at ${placeOf(copy)} has the rules of ` +
        `${nameOf(isPrototype(owner) ? owner : prototype)}, but the one at ${placeOf(THIS_COPY)} was given it. ` +
        'Install one copy, and load it once: see npm ls classwire, your bundler, or jest.resetModules.',
    );
  }
  if (isPrototype(prototype) && prototype.constructor.prototype !== prototype) {
    return new DefinitionError(
      `A mixin has given a class the constructor of ${nameOf(prototype)}, and so separated it from its declarations or ` +
        "from that class's. Extend the class, or combine classes with IntersectionType from classwire/mapped-types. A function " +
        'that only copies methods has to skip constructor.',
    );
  }
  return new DefinitionError(
    `A mixin or a wrapper has separated ${nameOf(prototype)} from the declarations of ${nameOf(owner)}, so no rule of ` +
      'theirs would hold. Extend the class, use a mixin that returns a subclass, or combine classes with ' +
      'IntersectionType from classwire/mapped-types.',
  );
}

/**
 * Throws if something was said of a class that the registry does not find under its `owners`, unless all of that was
 * said again there, as ts-mixer's `decorate` does.
 */
export function refuseLostRules(chain: readonly object[], owners: readonly object[]): void {
  const own = owners.flatMap((owner: object): Mark[] => made.get(owner) ?? []);
  const said = (marks: readonly Mark[]): string[] =>
    marks.flatMap(({ owner, statements }: Mark): readonly string[] => statements(owner));
  const isLost = (found: Mark): boolean =>
    !own.includes(found) && !said([found]).every(Set.prototype.has, new Set(said(own)));
  const lost = chain.flatMap(marksAround).find(isLost);
  if (lost !== undefined) throw refusal(lost, chain[0]);
}
