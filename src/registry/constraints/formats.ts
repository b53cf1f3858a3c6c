// The values of `format`. Each test looks at a character once, and needs no stack.

const LETTER_OR_DIGIT = 1;
const SIGN = 2;
const CLASSES = Uint8Array.from({ length: 128 }, (_: unknown, code: number): number => {
  const character = String.fromCharCode(code);
  return /[a-z\d]/i.test(character) ? LETTER_OR_DIGIT : "!#$%&'*+-/=?^_`{|}~".includes(character) ? SIGN : 0;
});
const HYPHEN = 0x2d;
const DOT = 0x2e;
const AT = 0x40;

/** A dot-atom of RFC 5322, `@`, and a host name of two or more labels. */
function isEmail(text: string): boolean {
  const { length } = text;
  let at = 0;
  for (let last = DOT; ; at++) {
    if (at === length) return false;
    const code = text.charCodeAt(at);
    if (code === DOT || code === AT ? last === DOT : code > 127 || CLASSES[code] === 0) return false;
    if (code === AT) break;
    last = code;
  }
  let last = DOT;
  let hasDot = false;
  while (++at < length) {
    const code = text.charCodeAt(at);
    if (code === DOT) {
      if (last === DOT || last === HYPHEN) return false;
      hasDot = true;
    } else if (code === HYPHEN ? last === DOT : code > 127 || CLASSES[code] !== LETTER_OR_DIGIT) {
      return false;
    }
    last = code;
  }
  return hasDot && last !== DOT && last !== HYPHEN;
}

const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;

export const FORMATS = {
  email: { holds: isEmail, expected: 'an e-mail address' },
  uuid: { holds: (text: string): boolean => UUID.test(text), expected: 'a UUID' },
};
