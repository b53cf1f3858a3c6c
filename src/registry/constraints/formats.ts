// The values of `format`. No text can be matched in two ways, so each test takes linear time.

const ATOM = "[\\w!#$%&'*+/=?^`{|}~-]+";
const LABEL = '(?!-)[a-zA-Z\\d-]+(?<!-)';
/** A dot-atom of RFC 5322, `@`, and a host name of two or more labels. */
const EMAIL = /* @__PURE__ */ new RegExp(`^${ATOM}(?:\\.${ATOM})*@${LABEL}(?:\\.${LABEL})+$`);
/** A RegExp needs some stack for each dot, so a longer text is tested part by part. */
const LONGEST_AT_ONCE = 10_000;

function isEmail(text: string): boolean {
  if (text.length <= LONGEST_AT_ONCE) return EMAIL.test(text);
  const [atoms, labels = [], surplus] = text.split('@', 3).map((side: string): string[] => side.split('.'));
  const areAll = (parts: string[], pattern: RegExp): boolean =>
    parts.every((part: string): boolean => pattern.test(part));
  if (surplus !== undefined || labels.length < 2) return false;
  return areAll(atoms, new RegExp(`^${ATOM}$`)) && areAll(labels, new RegExp(`^${LABEL}$`));
}

const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;

export const FORMATS = {
  email: { holds: isEmail, expected: 'an e-mail address' },
  uuid: { holds: (text: string): boolean => UUID.test(text), expected: 'a UUID' },
};
