// Each line with a comment at its end must fail to compile, with a message that holds the comment's text.
import { Json, t, unmarshal } from 'classwire';

class Point {
  @Json() x = 0;
}
class Point3 extends Point {
  @Json() z = 0;
}
class Name {
  @Json() text = '';
}

export class Mistakes {
  @Json({ type: String }) a = 0; // does not fit
  @Json({ type: t.int64 }) b = 0; // does not fit
  @Json({ type: Date }) c?: string; // does not fit
  @Json({ type: String }) d?: Date; // does not fit
  @Json({ type: Point }) e: Point[] = []; // does not fit
  @Json({ type: [Point] }) f?: Point; // does not fit
  @Json({ type: () => Name }) g?: Point; // does not fit
  @Json({ type: Point }) h?: Point3; // does not fit
  @Json({ type: [String] }) i = new Set<string>(); // does not fit
  @Json({ type: [Number] }) j: string[] = []; // does not fit
  @Json({ type: t.map(String, Date) }) k = new Map<string, number>(); // does not fit
  @Json({ type: t.record(String) }) l = new Map<string, string>(); // does not fit
  @Json({ type: t.enum(['a', 'b']) }) m: 'a' | 'c' = 'a'; // does not fit
  @Json({ type: t.nullable(String) }) n = ''; // does not fit
  @Json({ type: t.oneOf(String, Number) }) o = ''; // does not fit
  @Json('key', { type: Boolean }) p = 0; // does not fit
  @Json() q: Date | null = null; // would be misread
  @Json() r: Date[] = []; // would be misread
  @Json('key') s: bigint[] = []; // would be misread
  @Json({ nullable: true }) u?: bigint | null; // would be misread
  @Json() v = new Set<Date>(); // would be misread
  @Json() w = new Map<number, string>(); // would be misread
  @Json({ omitempty: true }) x = 0; // omitempty
  @Json({ minLength: 1 }) y = 0; // A rule given to @Json does not fit
  @Json({ minimum: 1, maxLength: 2 }) z = ''; // A rule given to @Json does not fit
  @Json(Number, { trim: true }) untrimmed = 0; // A rule given to @Json does not fit
  @Json({ type: [String], maxLength: 1 }) aa: string[] = []; // use t.refine
  @Json('key', { minItems: 1 }) ab?: string; // A rule given to @Json does not fit
  @Json({ format: 'phone' }) ac = ''; // format
  @Json({ check: (text: string) => text === '' }) ad = ''; // check
  @Json({ type: Number, check: (text: string) => text }) ae = 0; // check
}

enum Level {
  Low,
  High,
}
enum Color {
  Red = 'red',
}
type UserId = string & { readonly brand: 'UserId' };
class Labelled extends Point {
  @Json() label?: string;
}
class Empty {}
class Box<T> {
  @Json([t.param(0)]) items: T[] = [];
}

export class Hints {
  @Json() a: Date | null = new Date(); // Give it the type t.nullable(Date), as in @Json(t.nullable(Date)).
  @Json() b: bigint[][] = []; // @Json([[BigInt]])
  @Json() c = new Set<Date>(); // @Json(t.set(Date))
  @Json() d = new Map<number, (URL | null)[]>(); // @Json(t.map(Number, [t.nullable(URL)]))
  @Json() e?: [Date, boolean?]; // @Json(t.tuple(Date, t.optional(Boolean)))
  @Json() f?: Uint8Array | null; // @Json(t.nullable(Uint8Array))
  @Json() g: bigint | boolean = false; // @Json(t.oneOf(B
  @Json({ type: String }) h = 0; // @Json(Number)
  @Json({ type: Number }) i!: UserId[]; // @Json({ type: [String] })
  @Json({ type: String }) j: Record<string, Point> = {}; // @Json(t.record(<its class>))
  @Json({ minLength: 1 }) k = 0; // Remove minLength
  @Json([String], { maxLength: 1 }) l: string[] = []; // t.refine(Item, { maxLength })
  @Json({ omitempty: true }) m = 0; // Did you mean to write 'omitEmpty'?
  @Json({ type: Number, requierd: true }) n = 0; // Did you mean to write 'required'?
  @Json('key', { nulable: true }) o = 0; // Did you mean to write 'nullable'?
  @Json(Number, { readonly: true }) p = 0; // Did you mean to write 'readOnly'?
  @Json([Point], { name: 'points', minitems: 1 }) q: Point[] = []; // Did you mean to write 'minItems'?
  @Json(t.int, { optional: true }) r = 0; // 'optional' does not exist
  @Json({ format: 'phone' }) s = ''; // '"phone"' is not assignable
  @Json(String, { format: 'phone' }) u = ''; // '"phone"' is not assignable
}

export class Inexact {
  @Json(String) a: string | null = 'x'; // takes null, and the type given to @Json does not. Write @Json(t.nullable(String))
  @Json(t.nullable(String)) b = ''; // takes null, and this property does not. Write @Json(String)
  @Json(Date, { nullable: true }) c?: Date; // takes null, and this property does not. Write @Json(Date)
  @Json([String]) d: (string | null)[] = []; // Write @Json([t.nullable(String)])
  @Json([t.nullable(String)]) e: string[] = []; // Write @Json([String])
  @Json(String) f: string | number = ''; // Write @Json(t.oneOf(
  @Json(t.oneOf(String, Number)) g = ''; // Write @Json(String)
  @Json(String) h: 'a' | 'b' = 'a'; // Write @Json(t.enum(['a', 'b']))
  @Json(t.enum(['a', 'b'])) i = 'a'; // Write @Json(String)
  @Json(String) j: Color = Color.Red; // Write @Json(t.enum(<its enum>))
  @Json(Number) k: Level = Level.Low; // Write @Json(t.enum(<its enum>))
  @Json(t.enum(Level)) l = 0; // Write @Json(Number)
  @Json(Boolean) readonly m = true; // Write @Json(t.enum([true]))
  @Json(String) n!: UserId; // Write @Json({ type: String })
  @Json(Number) o = 0n; // Write @Json(BigInt)
  @Json(String) p = new Date(); // Write @Json(Date)
  @Json(Date) q = ''; // Write @Json(String)
  @Json(t.any) r?: Date; // Write @Json(Date)
  @Json(Array) s: Date[] = []; // Write @Json([Date])
  @Json(Map) u = new Map<string, boolean>(); // Write @Json(t.map(String, Boolean))
  @Json([Number]) v: [number, number] = [0, 0]; // Write @Json(t.tuple(Number, Number))
  @Json(t.tuple(Number, String)) w: [string, number] = ['', 0]; // Write @Json(t.tuple(String, Number))
  @Json([String]) x = new Set<string>(); // Write @Json(t.set(String))
  @Json(t.record(Number)) y = { total: 0 }; // Write @Json(<its class>)
  @Json(Int8Array) z = new Uint8Array(0); // Write @Json(Uint8Array)
  @Json(Point) aa?: Point3; // differ
  @Json(Point3) ab?: Point; // differ
  @Json(Point) ac?: Labelled; // differ
  @Json(Point) ad: Point[] = []; // Write @Json([<its class>])
  @Json(() => Point) ae?: Point | Name; // Write @Json(t.union(
  @Json(Box) af?: Box<Date>; // differ
  @Json(t.generic(Box, Point)) ag?: Box<Point3>; // differ
  @Json(Number, { minLength: 1 }) ah = 0; // Remove minLength
  @Json(Number, { check: (text: string) => text }) ai = 0; // check
  @Json(t.generic(Box, Date)) al?: Box<Date | null>; // differ
  @Json(t.generic(Box, Point3)) am?: Box<Point>; // differ
  @Json(t.union('kind', { point: Point, name: Name })) an?: Point; // differ
  @Json(t.union('kind', { a: Point3, b: Labelled })) ao: Point | null = null; // takes null
  @Json(String) ap?: Empty; // Write @Json(<its class>)
  @Json(String) ak!: Promise<string>; // differ
}

const NULLABLE = { nullable: true };
type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
type JsonValue = string | number | boolean | null | JsonValue[] | { [key: string]: JsonValue };

export class Awkward<T> {
  @Json([t.param(0)]) a: T[] | null = []; // classwire
  @Json(String, NULLABLE) b = ''; // takes null, and this property does not
  @Json([String]) c: [string, ...string[]] = ['']; // Write @Json({ type: [String] })
  @Json(Date) d: Date | string = ''; // Write @Json({ type: Date })
  @Json(Number) e: number | bigint = 0; // Write @Json({ type: BigInt })
  @Json(Number) f: 'a' | (string & {}) = 'a'; // Write @Json(String)
  @Json(String) g: "it's" | null = null; // t.nullable(t.enum([\"it's\"]))
  @Json(Box) h?: Box<Point>; // A generic class needs t.generic
  @Json([String]) i = []; // Write @Json([<its type>])
  @Json(Number) readonly j = 10; // give it an annotation
  @Json(String) k: JsonValue = ''; // Write @Json(t.any)
  @Json(String) l?: `${Digit}${Digit}${Digit}`; // Write @Json(t.enum([…, '
  @Json(String, { type: String }) m = ''; // with one type
  @Json(Level) o = Level.Low; // An enum needs t.enum
  @Json([Color], { name: 'colours' }) p: Color[] = []; // An enum needs t.enum
  @Json({ nmae: 'x' }) q = ''; // 'nmae' does not exist
  @Json({ minimun: 1 }) r = 0; // Did you mean to write 'minimum'?
  @Json(t.enum(['low', 'high'])) s = 'low'; // To keep the enum, annotate
  @Json(t.date) u?: Date; // Call this function of t
  @Json(t.nullable, { name: 'key' }) v?: string; // Call this function of t
  @Json({ name: 'n' }, {}) n = ''; // @Json(name, options)
}

export const wrong: Name = unmarshal('', Point); // 'text' is missing
