// A type as the rest of the library sees it: resolved, checked, and plain data.
import { isSameRule, type Rule, stageOf } from '../constraints/rule.js';
import { Trie } from '../support/memo.js';

/** Any class, abstract or not. */
export type Class<T = unknown> = abstract new (...args: never[]) => T;

interface Node<Kind extends string> {
  readonly kind: Kind;
  /** The prototype of the built-in class that this type stands for. An encoder registered for it comes first. */
  readonly builtIn?: object;
  /** What a value must keep to when it is read. */
  readonly rules?: readonly Rule[];
  /** The same type without those. A changed copy of a node must start from this one. */
  readonly unrefined?: TypeNode;
}

export interface NumberNode extends Node<'number'> {
  readonly range?: Range<number>;
  readonly isWhole: boolean;
}

export interface BigIntNode extends Node<'bigint'> {
  readonly range?: Range<bigint>;
}

export interface Range<T> {
  readonly name: string;
  readonly min: T;
  readonly max: T;
}

export interface DateNode extends Node<'date'> {
  readonly form: 'dateTime' | 'dateOnly' | 'localDate' | 'unixSeconds' | 'unixMillis';
  /** The decimals that a `dateTime` is written with, where the type asks for a number of them. */
  readonly digits?: number;
}

export interface TemporalNode extends Node<'temporal'> {
  readonly name: 'Instant' | 'PlainDate' | 'PlainDateTime' | 'PlainTime' | 'ZonedDateTime' | 'Duration';
  /** The runtime's class, or a polyfill's. */
  readonly class: { from(text: unknown, options?: object): unknown };
}

export interface BytesNode extends Node<'bytes'> {
  /** Turns decoded bytes into the declared class. */
  readonly adopt: (bytes: Uint8Array) => unknown;
}

export interface ListNode extends Node<'list'> {
  readonly item: TypeNode;
  /** Turns the items into a typed array. */
  readonly collect?: (items: unknown[]) => unknown;
  readonly isSet?: boolean;
}

export interface TupleNode extends Node<'tuple'> {
  readonly items: readonly TypeNode[];
  /** How many of them a value has at least. */
  readonly least: number;
}

export interface RecordNode extends Node<'record'> {
  readonly value: TypeNode;
}

export interface MapNode extends Node<'map'> {
  readonly key: TypeNode;
  readonly value: TypeNode;
}

export type EnumValue = string | number | boolean | null;

export interface EnumNode extends Node<'enum'> {
  readonly values: readonly EnumValue[];
  /** The member that any other value is read as. */
  readonly fallback?: EnumValue;
  /** It is a union's tag, named by a key of `{ tag: Class }`. */
  readonly isTagName?: boolean;
}

export interface NullableNode extends Node<'nullable'> {
  readonly inner: TypeNode;
}

export interface CodecNode extends Node<'codec'> {
  readonly wire: TypeNode;
  readonly encode: (value: unknown, context: unknown) => unknown;
  readonly decode: (wire: unknown, context: unknown) => unknown;
  /** For a codec of classwire's own: the words for a value that `decode` gives nothing for. */
  readonly refusal?: { readonly expected: string; readonly advice: string };
}

/** A codec that only puts an object around the value, to hold its tag. */
export interface EnvelopeNode extends CodecNode {
  /** The classes that the value may have, by their tags. They have no fields for those. */
  readonly enveloped: UnionNode;
  /** The same envelope around other classes, which have the same tags. */
  readonly around: (enveloped: UnionNode) => EnvelopeNode;
}

/** Where a type comes back to itself. */
export interface LazyNode extends Node<'lazy'> {
  /** Gives nothing while that type is still being resolved. */
  readonly target: () => TypeNode | undefined;
  /** For schemas, which define it apart under `asString`. */
  readonly isQuoted?: boolean;
  /** The type arguments that it was resolved with, if it uses any. */
  readonly scope?: readonly TypeNode[];
}

export interface ClassNode extends Node<'class'> {
  readonly prototype: object;
  /** What `t.param` stands for in its fields. */
  readonly args: readonly TypeNode[];
  /** One for each tagged union that the class is a member of here, the innermost first. */
  readonly tags: readonly Tag[];
  /** Other classes that have a say, such as the real class of an instance. What one of them hides is hidden. */
  readonly limits: readonly ClassNode[];
  /** For a limit: it need not be a subclass, so it has no say about a property that it does not declare. */
  readonly isOtherClass?: boolean;
}

export type Variant = ClassNode | UnionNode;

export interface UnionNode extends Node<'union'> {
  readonly key: string;
  /** By the text of their tags. */
  readonly members: ReadonlyMap<string, Variant>;
  /** Reads an object with any other tag. */
  readonly fallback?: Variant;
  /** The member for an object with no tag. */
  readonly defaultName?: string;
  /** The class that stands for this union of its subclasses. */
  readonly base?: ClassNode;
}

export interface OneOfNode extends Node<'oneOf'> {
  readonly options: readonly TypeNode[];
  /** These are the options of another `t.oneOf` that take objects. Their required keys tell them apart. */
  readonly isByKeys?: boolean;
}

export type TagValue = string | number | boolean;

export interface Tag {
  readonly key: string;
  /** Its text. */
  readonly value: string;
  /** Absent where only the text was given. The field that holds the tag then says what it is. */
  readonly literal?: TagValue;
  /** An object may lack it. */
  readonly isDefault?: boolean;
  /** The tag of a fallback has no value of its own, but any text except these. */
  readonly otherThan?: readonly string[];
  /** It stands in an envelope, and so is no field. */
  readonly isOutside?: boolean;
}

export interface AnyNode extends Node<'any'> {
  /** An integer that a double cannot hold is an error, as it is in a `Number`. */
  readonly isExact?: boolean;
  /** It was declared nullable, so `null` in a merge patch is a value. */
  readonly isNullable?: boolean;
}

/** No type could be found for a field. */
export interface UntypedNode extends Node<'untyped'> {
  /** The field, for messages. */
  readonly label: string;
  /** The prototype of the field's class, and its property. */
  readonly owner?: object;
  readonly property?: string | symbol;
  /** An object with no rules of its own is refused here, even if the call names no type. */
  readonly isGuarded?: boolean;
}

export type TypeNode =
  | Node<'string'>
  | Node<'boolean'>
  | Node<'url'>
  | AnyNode
  | Node<'raw'>
  | Node<'jsonNumber'>
  | Node<'complex'>
  | NumberNode
  | BigIntNode
  | DateNode
  | TemporalNode
  | BytesNode
  | ListNode
  | TupleNode
  | RecordNode
  | MapNode
  | EnumNode
  | NullableNode
  | CodecNode
  | ClassNode
  | UnionNode
  | OneOfNode
  | LazyNode
  | UntypedNode;

export type NodeOf<Kind extends TypeNode['kind']> = Extract<TypeNode, { kind: Kind }>;

const interned = new Trie<TypeNode>();

/** Equal types are one object, so that `[User]`, written anew in each call, is compiled once. */
export function intern<T extends TypeNode>(identity: readonly unknown[], node: T): T {
  let entry = interned;
  for (const key of identity) entry = entry.child(key);
  entry.value ??= node;
  return entry.value as T;
}

export function unrefined<T extends TypeNode>(type: T): T {
  return (type.unrefined as T | undefined) ?? type;
}

/** The type with more rules, which a `null` of its own is spared. It keeps its kind, so only reading need know of them. */
export function withRules<T extends TypeNode>(type: T, more: readonly Rule[] = []): T {
  if (more.length === 0) return type;
  if (type.kind === 'nullable') return nullableNode(withRules(type.inner, more)) as T;
  const base = unrefined(type);
  const rules = [...(type.rules ?? []), ...more]
    .filter(
      (rule: Rule, index: number, all: Rule[]): boolean =>
        all.findIndex((other: Rule): boolean => isSameRule(rule, other)) === index,
    )
    .sort((a: Rule, b: Rule): number => stageOf(a) - stageOf(b));
  return intern([base, 'rules', ...rules], { ...base, rules, unrefined: base });
}

export function containsRules(type: TypeNode): boolean {
  return containsType(type, hasRules);
}

/** Whether it has more than `messages`, which change nothing that is accepted. */
export function isConstrained({ rules }: TypeNode): boolean {
  return rules?.some(({ kind }: Rule): boolean => kind !== 'messages') === true;
}

/** Whether nothing but the value says what it is. */
export function isByValue({ kind }: TypeNode): boolean {
  return kind === 'any' || kind === 'untyped';
}

export function hasRules({ rules }: TypeNode): boolean {
  return rules !== undefined;
}

function identityOfTag({ key, value, literal, isDefault = false, otherThan }: Tag): unknown[] {
  return [key, value, literal, isDefault, JSON.stringify(otherThan)];
}

export function classNode(
  prototype: object,
  args: readonly TypeNode[] = [],
  tags: readonly Tag[] = [],
  limits: readonly ClassNode[] = [],
): ClassNode {
  const identity: unknown[] = [prototype, ...args, ...tags.flatMap(identityOfTag)];
  for (const limit of limits) identity.push(null, limit);
  return intern(identity, { kind: 'class', prototype, args, tags, limits });
}

export function limitedBy({ prototype, args, tags, limits, rules }: ClassNode, limit: ClassNode): ClassNode {
  return withRules(classNode(prototype, args, tags, [...new Set([...limits, unrefined(limit)])]), rules);
}

export function asOtherClass(type: ClassNode): ClassNode {
  return intern([unrefined(type), 'other'], { ...unrefined(type), isOtherClass: true });
}

/** Whether it is a Date that stands for a day of the calendar. */
export function isDay(type: TypeNode): boolean {
  return type.kind === 'date' && (type.form === 'dateOnly' || type.form === 'localDate');
}

export function isArrayType(type: ListNode): boolean {
  return type.builtIn === Array.prototype;
}

export function arrayNode(item: TypeNode): ListNode {
  return intern([item, 'array'], { kind: 'list', item, builtIn: Array.prototype });
}

export function setNode(item: TypeNode): ListNode {
  return intern([item, 'set'], { kind: 'list', item, isSet: true, builtIn: Set.prototype });
}

export function tupleNode(items: readonly TypeNode[], least: number): TupleNode {
  return intern([...items, least, 'tuple'], { kind: 'tuple', items, least });
}

export function recordNode(value: TypeNode): RecordNode {
  return intern([value, 'record'], { kind: 'record', value });
}

export function mapNode(key: TypeNode, value: TypeNode): MapNode {
  return intern([value, key, 'map'], { kind: 'map', key, value, builtIn: Map.prototype });
}

export function nullableNode(inner: TypeNode): TypeNode {
  if (inner.kind === 'any' && !hasRules(inner) && !inner.isNullable)
    return intern([inner, 'nullable'], { ...inner, isNullable: true });
  return holdsNull(inner) && !hasRules(inner) ? inner : intern([inner, 'nullable'], { kind: 'nullable', inner });
}

export function withoutNull(type: TypeNode): TypeNode {
  return type.kind === 'nullable' ? type.inner : type;
}

/** Whether `null` is one of the type's own values. */
export function holdsNull(type: TypeNode): boolean {
  if (type.kind === 'enum') return type.values.includes(null);
  if (type.kind === 'oneOf' || type.kind === 'lazy') return innerTypes(type).some(holdsNull);
  return type.kind === 'nullable' || isByValue(type);
}

/** Whether the type can be read from `null`, if only as another value. */
export function takesNull(type: TypeNode): boolean {
  return holdsNull(type) || type.kind === 'raw' || (type.kind === 'codec' && type.wire.kind === 'nullable');
}

/** What a type stands for where it has come back to itself. */
export function withoutLazy(type: TypeNode): TypeNode {
  return type.kind === 'lazy' ? withoutLazy(withRules(type.target() as TypeNode, type.rules)) : type;
}

export function isEnveloped(type: TypeNode): type is EnvelopeNode {
  return 'enveloped' in type;
}

export function variantsOf({ members, fallback }: UnionNode): Variant[] {
  return fallback === undefined ? [...members.values()] : [...members.values(), fallback];
}

/** The types that stand directly inside a type, leaving aside the fields of classes. */
export function innerTypes(type: TypeNode): readonly TypeNode[] {
  if ('item' in type) return [type.item];
  if ('items' in type) return type.items;
  if ('options' in type) return type.options;
  if ('members' in type) return variantsOf(type);
  if ('target' in type) return [type.target() ?? []].flat();
  if ('wire' in type) return [type.wire];
  if ('value' in type) return 'key' in type ? [type.key, type.value] : [type.value];
  return 'inner' in type ? [type.inner] : [];
}

type Test = (type: TypeNode) => boolean;

/** For each search that is inside a recursion, where it has been. A test may start its own search again. */
const visited = new Map<Test, Set<LazyNode>>();

function recursionContains(type: LazyNode, test: Test): boolean {
  const outer = visited.get(test);
  if (outer?.has(type)) return false;
  visited.set(test, (outer ?? new Set<LazyNode>()).add(type));
  try {
    return innerTypes(type).some((inner: TypeNode): boolean => containsType(inner, test));
  } finally {
    if (outer === undefined) visited.delete(test);
  }
}

/** Whether the type, or any type inside it, passes the test. */
export function containsType(type: TypeNode, test: Test): boolean {
  if (test(type)) return true;
  if (type.kind === 'lazy') return recursionContains(type, test);
  return innerTypes(type).some((inner: TypeNode): boolean => containsType(inner, test));
}

export function namesClass(type: TypeNode): boolean {
  return containsType(type, ({ kind }: TypeNode): boolean => kind === 'class');
}
