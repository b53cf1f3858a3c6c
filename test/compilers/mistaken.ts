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
  @Json({ type: [String], maxLength: 1 }) aa: string[] = []; // use t.refine
  @Json('key', { minItems: 1 }) ab?: string; // A rule given to @Json does not fit
  @Json({ format: 'url' }) ac = ''; // format
  @Json({ check: (text: string) => text === '' }) ad = ''; // check
  @Json({ type: Number, check: (text: string) => text }) ae = 0; // check
}

export const wrong: Name = unmarshal('', Point); // 'text' is missing
