// Where @nestjs/swagger keeps what it knows of a class. The package itself is never imported.

import { attempt } from '../../registry/support/attempt.js';
import { descriptorOf, prototypeChain } from '../../registry/support/prototypes.js';

export const PROPERTY_LIST = 'swagger/apiModelPropertiesArray';
export const PROPERTY = 'swagger/apiModelProperties';
export const HIDDEN = 'swagger/apiModelPropertyHidden';
export const EXTRA_MODELS = 'swagger/apiExtraModels';
export const PARAMETERS = 'swagger/apiParameters';
export const RESPONSES = 'swagger/apiResponse';
export const PRODUCES = 'swagger/apiProduces';
export const EXCLUDED_ROUTE = 'swagger/apiExcludeEndpoint';
export const SCHEMA = 'swagger/apiSchema';
/** The static method that Swagger's compiler plugin adds, and that Swagger calls before it reads the above. */
export const FACTORY = '_OPENAPI_METADATA_FACTORY';

export type Notes = Record<string, unknown>;
export type Factory = () => Record<string, Notes>;

/** The plugin's factories, where classwire's has taken their place. */
export const pluginFactories = new WeakMap<object, Factory | undefined>();

export function pluginFactoryOf(type: object): Factory | undefined {
  return pluginFactories.has(type) ? pluginFactories.get(type) : Object.getOwnPropertyDescriptor(type, FACTORY)?.value;
}

/** The lists that `@ApiProperty` has made, where classwire's have taken their place. */
export const givenLists = new WeakMap<object, string[] | undefined>();

/** The properties with `@ApiProperty`, those of the bases included. */
export function documentedProperties(prototype: object | null): string[] {
  if (prototype === null) return [];
  const own: string[] | undefined = givenLists.has(prototype)
    ? givenLists.get(prototype)
    : Reflect.getOwnMetadata(PROPERTY_LIST, prototype);
  return own?.map((key: string): string => key.slice(1)) ?? documentedProperties(Object.getPrototypeOf(prototype));
}

/** By each of classwire's notes, those of `@ApiProperty` whose place it has taken. */
const replacedNotes = new WeakMap<Notes, Notes | undefined>();

export function givenNotes(prototype: object, property: string): Notes | undefined {
  const found: Notes | undefined = Reflect.getMetadata(PROPERTY, prototype, property);
  return found && replacedNotes.has(found) ? replacedNotes.get(found) : found;
}

/** Records a property, and gives its entry for the list. */
export function recordProperty(prototype: object, notes: Notes, prefix: string = 'wire'): string {
  // Swagger names an object literal or a nested array by its key. For the others, it then runs no getter.
  const key = prefix === 'wire' && isNamedByKey(notes.type) ? String(notes.name) : `${prefix} ${notes.name}`;
  replacedNotes.set(notes, givenNotes(prototype, key));
  Reflect.defineMetadata(PROPERTY, notes, prototype, key);
  return `:${key}`;
}

/** Swagger calls a function of this name, which a minifier would change. */
export function lazyType(give: () => object): () => object {
  return Object.defineProperty(give, 'name', { value: 'type' });
}

function resolved(type: unknown): unknown {
  return typeof type === 'function' && type.name === 'type' ? attempt(type as () => unknown) : type;
}

export function isList({ type, isArray }: Notes): boolean {
  return isArray === true || Array.isArray(resolved(type));
}

export function isNestedArray(type: unknown): boolean {
  const outer = resolved(type);
  return Array.isArray(outer) && Array.isArray(outer[0]);
}

function isNamedByKey(type: unknown): boolean {
  return isNestedArray(type) || typeof innermostType(type) === 'object';
}

/** What a `type` of Swagger's names, out of its function and its brackets. */
export function innermostType(type: unknown): unknown {
  const outer = resolved(type);
  return Array.isArray(outer) ? innermostType(outer[0]) : outer;
}

/** The values of an enum, without the names that TypeScript maps its numbers back to. */
function enumValues(given: unknown): unknown[] {
  const all = typeof given === 'function' ? given() : given;
  if (Array.isArray(all)) return all;
  const isName = ([key, value]: [string, unknown]): boolean => typeof value === 'string' && all[value] === Number(key);
  const members = Object.entries(all).filter((entry: [string, unknown]): boolean => !isName(entry));
  return [...new Set(members.map(([, value]: [string, unknown]): unknown => value))];
}

/** The plugin gives the options of `@ApiProperty`. This is what that decorator would record for them. */
function recorded({ enum: members, ...options }: Notes): Notes {
  if (members === undefined) return options;
  const values = enumValues(members);
  const type = values.some((value: unknown): boolean => typeof value === 'string') ? 'string' : 'number';
  return options.isArray
    ? { ...options, type: 'array', items: { type, enum: values } }
    : { type, ...options, enum: values };
}

/** What `@ApiProperty` and the compiler plugin say of a property. */
export function notesOn(prototype: object, property: string): Notes | undefined {
  const fromPlugin = prototypeChain(prototype.constructor)
    .map((link: object): Notes | undefined => pluginFactoryOf(link)?.()[property])
    .find(Boolean);
  const given = givenNotes(prototype, property);
  if (fromPlugin === undefined) return given;
  // Where the plugin's notes come later, as under SWC, the decorator has had only the compiler's type to go by.
  const isVague = given?.type === undefined || given.type === Array || given.type === Object;
  const notes = recorded(fromPlugin);
  return { ...notes, ...given, ...(isVague && notes.type !== undefined && { type: notes.type }) };
}

/** Before Swagger 12, `@ApiHideProperty` records nothing. It only keeps the plugin from listing the property. */
export function isHidden(prototype: object, declaredOn: object | undefined, property: string): boolean {
  if (Reflect.getMetadata(HIDDEN, prototype, property)) return true;
  const listed = Object.keys((declaredOn && pluginFactoryOf(declaredOn.constructor)?.()) ?? {});
  return (
    listed.length > 0 && notesOn(prototype, property) === undefined && descriptorOf(prototype, property) === undefined
  );
}

/** As the classes are called that the mapped types of Swagger and GraphQL make. */
export function hasMappedName(type: object): boolean {
  return /^(Partial|Pick|Omit|Intersection)/.test((type as { name?: string }).name ?? '');
}
