import { DefinitionError } from '../errors/errors.js';
import { declarationOf, type FieldDeclaration, meetClass, type PrivateAccess } from '../registry/declarations/store.js';
import type { FieldOptions } from '../registry/fields/options.js';
import type { TypeSpec } from '../registry/types/type-spec.js';
import type {
  GivenOptions,
  NotAny,
  OptionsBesideType,
  RefusedFirst,
  RefusedOptions,
  Uncalled,
} from './checks/arguments.js';
import type { CheckedDecorator, ExactDecorator, FieldDecorator } from './checks/decorator.js';
import { type FieldDefinition, type FieldRequest, fieldRequest, isTypeSpec, nextOrder } from './field-request.js';

const STATIC = 'A static member belongs to no instance. Remove @Json from it.';
const NOT_A_FIELD = '@Json goes on fields, getters and accessors. Turn this one into a getter.';
const TWICE = 'It has two @Json decorators. Merge them into one.';
const DRAFT =
  'This compiler follows the 2018 draft of decorators. Set "experimentalDecorators": true in tsconfig.json.';

function record(owner: object, field: FieldDeclaration): void {
  const { fields } = declarationOf(owner);
  const isRepeated = fields.some(
    (other: FieldDeclaration): boolean => other.property === field.property && other.problem === undefined,
  );
  fields.push({ ...field, problem: field.problem ?? (isRepeated ? TWICE : undefined) });
}

function recordLegacy(request: FieldRequest, target: object, property: string | symbol, descriptor: unknown): void {
  if (property === undefined && 'placement' in target) throw new DefinitionError(DRAFT);
  const isStatic = typeof target === 'function';
  const isMethod = typeof (descriptor as PropertyDescriptor | undefined)?.value === 'function';
  const problem = isStatic ? STATIC : isMethod || typeof descriptor === 'number' ? NOT_A_FIELD : undefined;
  const isStored = (descriptor as PropertyDescriptor | undefined)?.set === undefined;
  const field = { property, origin: 'legacy', isStored, order: nextOrder(), problem, ...request } as const;
  record(isStatic ? target.prototype : target, field);
}

type Initializer = (this: object, value: unknown) => unknown;

function introducer(metadata: object): Initializer {
  let isMet = false;
  return function (this: object, value: unknown): unknown {
    if (!isMet) isMet = meetClass(metadata, this);
    return value;
  };
}

function recordStandard(
  request: FieldRequest,
  written: number,
  context: ClassMemberDecoratorContext,
): Initializer | undefined {
  const { kind, metadata } = context;
  if (metadata === undefined) {
    throw new DefinitionError(
      '@Json needs decorator metadata, which this compiler omits. Use TypeScript 5.2 or later.',
    );
  }
  // Standard decorators are applied to accessors before fields, but are made in source order. One that was
  // made earlier and is reused here still belongs after the members of its sort that came before it.
  const isFirst = !lastOrders.has(metadata);
  const previous = lastOrders.get(metadata) ?? { field: 0, accessor: 0 };
  const sort = kind === 'field' ? 'field' : 'accessor';
  const order = Math.max(written, previous[sort]);
  lastOrders.set(metadata, { ...previous, [sort]: order });
  record(metadata, {
    property: context.name,
    origin: 'standard',
    isStored: kind === 'field' || kind === 'accessor',
    privateAccess: context.private ? (context.access as PrivateAccess) : undefined,
    order,
    problem: context.static ? STATIC : kind === 'method' ? NOT_A_FIELD : undefined,
    ...request,
  });
  if (!isFirst || context.static) return undefined;
  const introduce = introducer(metadata);
  // Not every compiler lets a field add an initializer.
  if (kind === 'field') return introduce;
  context.addInitializer(introduce as () => void);
  return undefined;
}

const lastOrders = new WeakMap<object, { field: number; accessor: number }>();

/** Without its parentheses, `@Json` is given a prototype and a key, or a getter and its context. */
function isUncalled(first: unknown, second: unknown): boolean {
  if (first === undefined || second === undefined || typeof first === 'string') return false;
  return !isTypeSpec(first) || typeof second !== 'object' || 'addInitializer' in Object(second);
}

/** Declares a field, getter or accessor as part of the class's JSON. `@Json('-')` hides it instead. */
export function Json(hidden: '-'): FieldDecorator;
/** Declares a field, getter or accessor with its type. The compiler checks that the two agree, `null` included. */
export function Json<
  S extends TypeSpec | Uncalled,
  Nullable extends boolean = false,
  Given extends Exclude<keyof FieldOptions, 'type'> = never,
>(
  type: S & NotAny<S>,
  options?: OptionsBesideType<Extract<S, TypeSpec>, Nullable, Given>,
): ExactDecorator<S, Nullable, Given>;
export function Json<
  S extends TypeSpec = never,
  ReadOnly extends boolean = false,
  Given extends keyof FieldOptions = never,
>(options?: GivenOptions<S, ReadOnly, Given>): CheckedDecorator<S, ReadOnly, Given>;
export function Json<
  S extends TypeSpec = never,
  ReadOnly extends boolean = false,
  Given extends keyof FieldOptions = never,
>(name: string, options?: GivenOptions<S, ReadOnly, Given>): CheckedDecorator<S, ReadOnly, Given>;
// A compiler explains a wrong call by the last signature alone. This one holds it against the form that was meant.
// Where no argument is known, as in `Json.call`, it equals the one before.
export function Json<
  S extends TypeSpec = never,
  ReadOnly extends boolean = false,
  Given extends keyof FieldOptions = never,
  First = unknown,
>(
  name: unknown extends First ? string : First extends string | TypeSpec ? First : RefusedFirst<First, S>,
  options?: unknown extends First
    ? GivenOptions<S, ReadOnly, Given>
    : RefusedOptions<First extends TypeSpec ? First : S>,
): CheckedDecorator<S, ReadOnly, Given>;
export function Json(first?: unknown, options?: unknown): unknown {
  if (isUncalled(first, options)) {
    throw new DefinitionError(
      'Call the decorator: write @Json(), @Json(Type, options), @Json(name, options) or @Json(options).',
    );
  }
  const request = fieldRequest(first as FieldDefinition | undefined, options as FieldOptions | undefined);
  const written = nextOrder();
  return (target: unknown, member: unknown, descriptor?: unknown): unknown =>
    typeof member === 'object'
      ? recordStandard(request, written, member as ClassMemberDecoratorContext)
      : recordLegacy(request, target as object, member as string | symbol, descriptor);
}
