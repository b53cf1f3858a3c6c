// Every class here is correct, and must compile under both kinds of decorator.
import { defineClass, type FieldOptions, Json, JsonClass, JsonNumber, RawMessage, t } from 'classwire';

enum Level {
  Low,
  High,
}
enum Color {
  Red = 'red',
  Blue = 'blue',
}
type UserId = string & { readonly brand: 'UserId' };
interface Located {
  city: string;
}
interface Collection<T> extends Iterable<T> {
  isInitialized(): boolean;
}
interface Reference<T> {
  unwrap(): T;
}

class Address {
  @Json() city = '';
}
class Cat {
  @Json() readonly kind = 'cat';
}
class Dog {
  @Json() readonly kind = 'dog';
}
const shared: FieldOptions = { type: String, omitEmpty: true };

export class Page<T> {
  @Json({ type: [t.param(0)] }) items: T[] = [];
  @Json({ type: t.param(0), nullable: true }) first: T | null = null;
  @Json({ type: t.record(t.param(0)) }) byId: Record<string, T> = {};
  @Json() untyped?: T;
  @Json() list: T[] = [];
  @Json({ type: Date }) at?: Date;
}

export class Pair<A, B extends { city: string }> {
  @Json({ type: t.param(0) }) left!: A;
  @Json({ type: Address }) right!: B;
}

export abstract class Ordinary {
  @Json() text = '';
  @Json('n') count?: number;
  @Json() id!: bigint;
  @Json() created!: Date;
  @Json() optional?: Date;
  @Json() maybe: string | null = null;
  @Json() tags: readonly string[] = [];
  @Json() names = new Set<string>();
  @Json() scores = new Map<string, number>();
  @Json() addresses: Address[] = [];
  @Json() anything: unknown;
  @Json() bytes = new Uint8Array(0);
  @Json('-') hidden: Date[] = [];
  @Json({ readOnly: true }) seen: Date | null = null;
  @Json(shared) note = '';
  @Json({ type: String }) literal: 'a' | 'b' = 'a';
  @Json({ type: String }) branded!: UserId;
  @Json({ type: String }) color = Color.Red;
  @Json({ type: String }) wider: string | number = '';
  @Json({ type: Boolean }) readonly ok = true;
  @Json({ type: t.int }) level = Level.Low;
  @Json({ type: t.enum(Color) }) exact: Color | null = null;
  @Json({ type: t.enum(['a', 'b']) }) loose = 'a';
  @Json({ type: Date, nullable: true }) deleted: Date | null = null;
  @Json({ type: t.nullable(t.dateOnly) }) born?: Date | null;
  @Json({ type: [Date] }) visits: readonly Date[] = [];
  @Json({ type: [String] }) colors: Color[] = [];
  @Json({ type: [Number] }) point: [number, number] = [0, 0];
  @Json({ type: t.tuple(String, t.int64) }) pair: [string, bigint] = ['', 0n];
  @Json({ type: t.set(String) }) colorSet = new Set<Color>();
  @Json({ type: t.map(t.int, [Address]) }) byZip = new Map<number, Address[]>();
  @Json({ type: t.record(Number) }) byColor: Partial<Record<Color, number>> = {};
  @Json({ type: t.record(t.any) }) meta: Located = { city: '' };
  @Json({ type: Address }) shape!: Located;
  @Json({ type: () => Later }) later?: object;
  @Json({ type: () => [Tree] }) trees: Tree[] = [];
  @Json({ type: [Address] }) collection!: Collection<Address>;
  @Json({ type: Address }) reference!: Reference<Address>;
  @Json({ type: [Address] }) lazy!: Promise<Address[]>;
  @Json({ type: t.any }) settings: Located | null = null;
  @Json({ type: Object }) object: object = {};
  @Json({ type: Uint8Array }) data?: Uint8Array;
  @Json({ type: URL }) site?: URL;
  @Json({ type: RawMessage }) raw?: RawMessage;
  @Json({ type: JsonNumber }) exactNumber?: JsonNumber;
  @Json({ type: t.union('kind', { cat: Cat, dog: () => Dog }) }) pet?: Cat | Dog;
  @Json({ type: t.oneOf(String, [String]) }) either: string | string[] = '';
  @Json({ type: t.generic(Page, Address) }) page?: Page<Address>;
  @Json({ type: t.generic(Pair, String, Address) }) both?: Pair<string, Address>;
  @Json({ type: t.codec({ wire: String, encode: (d: Date) => d.toJSON(), decode: (s) => new Date(s) }) }) coded?: Date;
  @Json({ type: Date }) protected kept?: Date;

  @Json() get latest(): Date | null {
    return this.visits[0] ?? null;
  }
}

class Later {
  @Json() a = 1;
}

class Tree {
  @Json({ type: () => [Tree] }) children: Tree[] = [];
  @Json({ type: () => Tree, nullable: true }) parent: Tree | null = null;
}

export const asPropertyDecorator: PropertyDecorator = Json({ type: String });

const limits: FieldOptions = { minLength: 1 };

@JsonClass({
  required: true,
  check: (stay: Stay) => (stay.to < stay.from ? { field: 'to', message: 'It is too early.' } : undefined),
})
export class Stay {
  @Json({ minimum: 1, exclusiveMaximum: 10 }) guests = 1;
  @Json({ minimum: 0n }) cents = 0n;
  @Json(Date, { minimum: new Date(0), maximum: () => new Date() }) born = new Date(1);
  @Json(URL, { format: 'url' }) site?: URL;
  @Json(t.record(Number), { minProperties: 1 }) scores?: Record<string, number>;
  @Json(t.map(String, Number), { maxProperties: 1 }) ranks?: Map<string, number>;
  @Json([Number], { uniqueItems: true, clean: (all) => all.filter(Boolean) }) sizes?: number[];
  @Json(t.enum(['a', 'b']), { trim: true, messages: { enum: ({ path }, language: string) => path + language } }) grade?:
    | 'a'
    | 'b';
  @Json(String, { asyncCheck: async (name, taken: Set<string>) => (taken.has(name) ? { code: 'taken' } : undefined) })
  login?: string;
  @Json({ minLength: 1, maxLength: 5, pattern: /a/, format: 'email' }) email?: string;
  @Json('room', { type: t.nullable(String), format: 'uuid', required: false }) roomId: UserId | null = null;
  @Json({ type: [t.refine(String, { minLength: 1 })], minItems: 1 }) tags: readonly string[] = [];
  @Json({ type: t.set(String), maxItems: 3 }) wishes = new Set<string>();
  @Json({ type: t.oneOf(String, Number), minimum: 1, minLength: 1 }) either: string | number = 1;
  @Json({ type: t.any, maxLength: 3 }) open: unknown;
  @Json(limits) note = '';
  @Json({ type: Date, check: (day) => (day.getUTCDay() === 0 ? 'We are closed.' : undefined) }) from = new Date();
  @Json({ check: (day: Date, { now }: { now: Date }) => (day < now ? 'It is past.' : undefined) }) to: Date =
    new Date();
  @Json({ type: [t.refine(t.int, { check: (age) => (age.toFixed() === '13' ? 'No.' : null) })] }) ages: number[] = [];
}

export const Plain = defineClass(
  class {
    size = 0;
  },
  { size: { type: Number, minimum: 0 } },
  { check: (plain) => (plain.size > 9 ? 'It is too large.' : undefined) },
);

@JsonClass({ naming: 'snake_case' })
export class Measure<T> {
  @Json({ minimum: 1 }) value?: T;
}

const loose = JSON.parse('{}');
const Required = (options: typeof loose) => Json({ ...options, required: true });
export class Loose {
  @Json(loose) a!: string;
  @Json(loose, { required: true }) b!: Date;
  @Json('key', loose) c!: string;
  @Json({ description: loose }) d!: Date;
  @Json('key' as never, { required: true }) f!: Date;
  @Required({}) e!: Date;
}
export const called = Json.call(null, 'key', { required: true });
export const standIn: typeof Json = (first?: string | FieldOptions, options?: FieldOptions) =>
  typeof first === 'string' ? Json(first, options) : Json(first);
