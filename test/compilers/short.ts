// Every class here uses the short form correctly, and must compile under both kinds of decorator.
import {
  defineClass,
  type FieldOptions,
  Json,
  JsonNumber,
  type JsonType,
  RawMessage,
  type TypeSpec,
  t,
} from 'classwire';

enum Level {
  Low,
  High,
}
enum Color {
  Red = 'red',
  Blue = 'blue',
}
interface Collection<T> extends Iterable<T> {
  isInitialized(): boolean;
}
interface Reference<T> {
  unwrap(): T;
}
type JsonValue = string | number | boolean | null | JsonValue[] | { [key: string]: JsonValue };
type Exports = string | Exports[] | { [condition: string]: Exports };
const Exports: JsonType<Exports> = t.lazy(() => t.oneOf(String, [Exports], t.record(Exports)));

class Address {
  @Json(String) city = '';
  private visits = 0;
  visit(): number {
    return ++this.visits;
  }
}
class Cat {
  @Json(t.enum(['cat'])) readonly kind = 'cat';
}
class Dog {
  @Json(t.enum(['dog'])) readonly kind = 'dog';
}
abstract class Shape {}
class Circle extends Shape {
  @Json(Number) radius = 0;
}
class Square extends Shape {
  @Json(Number) side = 0;
}
const Shapes = t.union('kind', { circle: Circle, square: Square });
class Closed {
  @Json(Number) size = 0;
  private constructor() {}
}

export class Page<T> {
  @Json([t.param(0)]) items: T[] = [];
  @Json(t.param(0), { nullable: true }) first: T | null = null;
  @Json(Date) at?: Date;
}
export class Pair<A, B> {
  @Json(t.param(0)) left!: A;
  @Json([t.param(1)]) right!: B[];
}

const shared = { omitEmpty: true, description: 'A note.' } satisfies FieldOptions;
const anyOptions: FieldOptions = {};
const Typed = (type: TypeSpec, options?: FieldOptions) => Json(type, options);

export class Ordinary {
  @Json(String) text = '';
  @Json(Number, { name: 'n', minimum: 0 }) count?: number;
  @Json(t.int) whole: number | undefined;
  @Json(Boolean) admin = false;
  @Json(BigInt, { asString: true }) id!: bigint;
  @Json(Date) readonly created!: Date;
  @Json(t.nullable(String)) maybe: string | null = 'x';
  @Json(t.nullable(Date)) deleted: Date | null = new Date();
  @Json(Date, { nullable: true }) seen?: Date | null;
  @Json(Date, { nullable: false }) born?: Date;
  @Json(String, shared) note = '';
  @Json(String, anyOptions) remark = '';
  @Json([String], { minItems: 1 }) tags: readonly string[] = [];
  @Json([[t.nullable(Number)]]) grid: (number | null)[][] = [];
  @Json([Address], { name: 'places' }) addresses: Address[] = [];
  @Json(t.set(Date)) days: ReadonlySet<Date> = new Set();
  @Json(t.map(t.int, [Address])) byZip: ReadonlyMap<number, readonly Address[]> = new Map();
  @Json(t.record(Number)) scores: Readonly<Record<string, number>> = {};
  @Json(t.record(Number)) byColor: Partial<Record<Color, number>> = {};
  @Json(t.record(t.any), { inline: true }) rest: Record<string, unknown> = {};
  @Json(t.tuple(String, t.int64)) pair: readonly [string, bigint] = ['', 0n];
  @Json(t.tuple(Number, t.optional(Number))) point: [number, number?] = [0];
  @Json(t.enum(Color)) color: Color = Color.Red;
  @Json(t.nullable(t.enum(Level))) level: Level | null = null;
  @Json(t.enum(['a', 'b'])) letter: 'a' | 'b' = 'a';
  @Json(String) open: 'a' | (string & {}) = 'a';
  @Typed(Date) wrapped?: Date;
  @Json(() => t.nullable(Later)) perhaps?: Later | null;
  @Json(t.any) anything: unknown;
  @Json(t.any) json: JsonValue = null;
  @Json(Exports) exports: Exports = '';
  @Json(Uint8Array) bytes: Uint8Array = new Uint8Array(0);
  @Json(Float64Array) samples = new Float64Array(0);
  @Json(URL) site?: URL;
  @Json(RawMessage) raw?: RawMessage;
  @Json(JsonNumber) exact?: JsonNumber;
  @Json(Closed) closed?: Closed;
  @Json(() => Later) later?: Pick<Later, keyof Later>;
  @Json(() => Address) shape?: Pick<Address, keyof Address>;
  @Json(() => [Tree]) trees: Tree[] = [];
  @Json([Address]) collection!: Collection<Address>;
  @Json(Address) reference!: Reference<Address>;
  @Json([Address]) lazy!: Promise<Address[]>;
  @Json(t.nullable(Address)) lazyOne!: Promise<Address | null>;
  @Json(t.union('kind', { cat: Cat, dog: () => Dog })) pet?: Cat | Dog;
  @Json([t.nullable(Shapes)]) shapes: (Shape | null)[] = [];
  @Json(t.oneOf(String, [String], Boolean)) either: string | string[] | boolean = '';
  @Json(t.generic(Page, Address)) page?: Page<Address>;
  @Json([t.generic(Pair, String, Address)]) pairs?: Pair<string, Address>[];
  @Json(t.codec({ wire: String, encode: (d: Date) => d.toJSON(), decode: (s) => new Date(s) })) coded?: Date;
  @Json(Date, { check: (day) => (day.getUTCDay() === 0 ? 'We are closed.' : undefined) }) from = new Date();
  @Json(Date) protected kept?: Date;

  @Json(t.nullable(Address)) get first(): Address | null {
    return this.addresses[0] ?? null;
  }
}

class Later {
  @Json(Number) a = 1;
}

class Tree {
  @Json(() => [Tree]) children: Tree[] = [];
  @Json(() => Tree, { nullable: true }) parent: Tree | null = null;
}

export const asPropertyDecorator: PropertyDecorator = Json(String);

export const Plain = defineClass(
  class {
    at = new Date();
    tags: string[] = [];
    size = 0;
  },
  { at: Date, tags: [String], size: { type: t.int, check: (size) => (size === 13 ? 'No.' : undefined) } },
);

export function listOf(item: TypeSpec): object {
  class List {
    @Json([item]) items: unknown[] = [];
  }
  return List;
}

// An enum as large as that of the time zones must not exhaust the compiler.
type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
type Code = `${Digit}${Digit}${Digit}`;
declare const CODES: readonly Code[];
export class Large {
  @Json([t.nullable(t.enum(CODES))]) codes: (Code | null)[] = [];
}
