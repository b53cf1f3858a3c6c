// Source code as a type of its own. A plain string is always quoted, and live values enter through a scope,
// so nothing that a user wrote can become code.
import { isGenerating, setGenerating } from '../../wire/text/jit.js';

export class Code {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

type Part = Code | readonly Code[] | string | number | boolean;

function render(part: Part): string {
  if (typeof part !== 'object') return typeof part === 'string' ? JSON.stringify(part) : String(part);
  return part instanceof Code ? part.text : join(part, LINE_END).text;
}

// Code is made while a program starts, before any of this is optimised. Hence the plain loops.
export function js(strings: TemplateStringsArray, ...parts: Part[]): Code {
  let text = strings[0];
  for (let i = 0; i < parts.length; i++) text += render(parts[i]) + strings[i + 1];
  return new Code(text);
}

const LINE_END: Code = js`\n`;
export const NOTHING: Code = js``;

export function join(parts: readonly Code[], separator: Code): Code {
  let text = '';
  for (let i = 0; i < parts.length; i++) text += i === 0 ? parts[i].text : separator.text + parts[i].text;
  return new Code(text);
}

/** Past this, a function grows too large for engines to optimise, and the table is faster. */
const MOST_FIELDS = 200;

export function canGenerate(fieldCount: number): boolean {
  return isGenerating() && fieldCount <= MOST_FIELDS;
}

let unitCount = 0;

/** One generated function, its helper functions, and the values that they refer to. */
export class Unit {
  readonly #names = new Map<unknown, Code>();
  readonly #helpers: Code[] = [];

  /** The name under which the code sees a live value. */
  use(value: unknown): Code {
    const name = this.#names.get(value) ?? js`live${this.#names.size}`;
    this.#names.set(value, name);
    return name;
  }

  /** Adds a function, given from its parameter list on, and returns its name. */
  helper(definition: Code): Code {
    const name = js`helper${this.#helpers.length}`;
    this.#helpers.push(js`const ${name} = (function ${definition});`);
    return name;
  }

  /** Gives nothing where the runtime forbids making code. */
  build<F>(main: Code): F | undefined {
    // Engines share what they have learnt between equal sources, which would mix up two classes of one shape.
    // A function in parentheses is compiled at once, and so is parsed once instead of twice.
    const source = js`'use strict'; /* ${++unitCount} */ ${this.#helpers} return (${main});`;
    let make: (...values: unknown[]) => F;
    try {
      make = new Function(...[...this.#names.values()].map(render), source.text) as typeof make;
    } catch (error) {
      // Runtimes differ in how they refuse, but none does so with these two.
      if (error instanceof SyntaxError || error instanceof RangeError) throw error;
      // Each further attempt would only raise another Content-Security-Policy report.
      setGenerating(false);
      return undefined;
    }
    return make(...this.#names.keys());
  }
}
