const PART = '(?:\\d+(?:\\.\\d*)?|\\.\\d+)(?:[eE][+-]?\\d+)?';
const BOTH_PARTS = new RegExp(`^([+-]?${PART})([+-]${PART})i$`);
const ONE_PART = new RegExp(`^([+-]?${PART})(i?)$`);

/** A complex number. On the wire it is a string such as `"(1.5-2i)"`. */
export class Complex {
  readonly real: number;
  readonly imag: number;

  constructor(real: number, imag: number) {
    this.real = real;
    this.imag = imag;
  }

  toString(): string {
    return `(${this.real}${this.imag < 0 ? '' : '+'}${this.imag}i)`;
  }
}

export function isFiniteComplex({ real, imag }: Complex): boolean {
  return Number.isFinite(real) && Number.isFinite(imag);
}

/** The parentheses and either part may be left out, as in Go. */
export function parseComplex(text: string): Complex | undefined {
  const bare = text.startsWith('(') && text.endsWith(')') ? text.slice(1, -1) : text;
  const both = BOTH_PARTS.exec(bare);
  if (both !== null) return new Complex(Number(both[1]), Number(both[2]));
  const one = ONE_PART.exec(bare);
  if (one === null) return undefined;
  return one[2] === '' ? new Complex(Number(one[1]), 0) : new Complex(0, Number(one[1]));
}
