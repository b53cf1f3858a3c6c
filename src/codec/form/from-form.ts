import { describeValue } from '../../errors/describe.js';
import { InvalidUnmarshalError, JsonSyntaxError, LimitError } from '../../errors/errors.js';
import { DEFAULT_MAX_BYTES, limitOption } from '../../errors/limits.js';
import type { Infer, TypeSpec } from '../../registry/types/type-spec.js';
import { encodeUtf8, isPromise } from '../../wire/text/platform.js';
import { fromPlain } from '../api/plain.js';
import { awaiting } from '../calls/awaiting.js';
import { NO_OPTIONS, readType } from '../calls/read-call.js';
import type { FromPlainOptions } from '../read/options.js';
import { isBareRecord } from '../rules/collections.js';
import type { Part } from './keys.js';
import { parsedForm } from './parts.js';
import { Sent } from './sent.js';

export const FORM_DEPTH = 32;
const DEFAULT_MAX_KEYS = 10_000;

/** A query string, a `URLSearchParams`, a `FormData`, or the object that a framework's parser has made of one. */
export type FormInput = string | { getAll(name: string): unknown[] } | { readonly [key: string]: unknown };

/** Options of `fromForm`. Its `maxDepth` is 32 by default, and `maxBytes` counts no file. */
export interface FromFormOptions extends Omit<FromPlainOptions, 'coerce' | 'invalidUtf8'> {
  /** The most keys allowed, a repeated one each time. By default 10,000. */
  maxKeys?: number;
}

function tooLarge(limit: number, option: 'maxKeys' | 'maxBytes'): LimitError {
  const unit = option === 'maxKeys' ? 'keys' : 'bytes';
  return new LimitError('MAX_BYTES', `The form has more than ${limit} ${unit}. Raise ${option} to allow it.`);
}

/** Such a text would be read as one unknown key, and so as a form with nothing in it. */
const OTHER_TEXTS: readonly [firstKey: RegExp, words: string][] = [
  [/^\s*(\{|\[\s*[{"])/, 'JSON. Send it as such.'],
  [/^(\/|https?:\/\/)[^=&]*\?/, 'a URL. Give only its query.'],
  [/^--\S+\r?\ncontent-/i, 'a multipart body. Parse that into a FormData.'],
];

function refuseOtherText([first, second]: readonly Part[]): void {
  const key = first?.path.slice(1) ?? '';
  const isEncodedTwice = second === undefined && first?.value === '' && /^[\w.%-]+(\[\w*\])*=/.test(key);
  const words =
    OTHER_TEXTS.find(([pattern]: [RegExp, string]): boolean => pattern.test(key))?.[1] ??
    (isEncodedTwice ? 'one that is encoded twice. Encode it once.' : undefined);
  if (words !== undefined)
    throw new JsonSyntaxError('SYNTAX', `Expected a form, but found ${words}`, { offset: 0, line: 1, column: 1 });
}

function pairsOf(form: unknown, maxKeys: number): Iterable<[string, unknown]> {
  if (typeof form === 'string') {
    const text = form.replace(/^\ufeff/, '');
    if (text.split('&', maxKeys + 2).length > maxKeys + 1) throw tooLarge(maxKeys, 'maxKeys');
    return new URLSearchParams(text);
  }
  if (isBareRecord(form)) return Object.entries(form as object);
  if (typeof Object(form).getAll === 'function') return form as Iterable<[string, unknown]>;
  const advice = isPromise(form) ? ' Await it first.' : 'searchParams' in Object(form) ? ' Give its searchParams.' : '';
  throw new InvalidUnmarshalError(
    `Expected a query string, a URLSearchParams or a FormData, but got ${describeValue(form)}.${advice}`,
  );
}

function sentOf(form: unknown, options: FromFormOptions): Sent {
  const maxKeys = limitOption('maxKeys', options.maxKeys, DEFAULT_MAX_KEYS);
  const maxBytes = limitOption('maxBytes', options.maxBytes, DEFAULT_MAX_BYTES);
  const sizeOf = (text: unknown): number =>
    typeof text !== 'string' ? 0 : options.maxBytes === undefined ? text.length : encodeUtf8(text).length;
  if (sizeOf(form) > maxBytes) throw tooLarge(maxBytes, 'maxBytes');
  const parts: Part[] = [];
  let size = 0;
  for (const [key, value] of pairsOf(form, maxKeys)) {
    size += sizeOf(key) + sizeOf(value);
    if (size > maxBytes) throw tooLarge(maxBytes, 'maxBytes');
    if (parts.push({ path: `.${key}`, value, isAtTop: true }) > maxKeys) throw tooLarge(maxKeys, 'maxKeys');
  }
  refuseOtherText(parts);
  return new Sent(parts.length > 0 && isBareRecord(form) ? parsedForm(form) : parts);
}

/** Reads a query or a form, as browsers and HTTP clients send it. The type says what is a list, an object or a number. */
export function fromForm<S extends TypeSpec>(form: FormInput, type: S, options?: FromFormOptions): Infer<S> {
  const given: FromFormOptions = options ?? NO_OPTIONS;
  // The size of a parser's object is left to the reader, which counts it as JSON.
  const maxBytes = isBareRecord(form) ? given.maxBytes : undefined;
  return fromPlain(sentOf(form, given), type, {
    ...given,
    coerce: true,
    maxBytes,
    maxDepth: given.maxDepth ?? FORM_DEPTH,
  });
}

/** As `fromForm`, but it awaits each `asyncCheck`. */
export function fromFormAsync<S extends TypeSpec>(
  form: FormInput,
  type: S,
  options?: FromFormOptions,
): Promise<Infer<S>>;
export async function fromFormAsync(form: FormInput, type: TypeSpec, options?: FromFormOptions): Promise<unknown> {
  return awaiting(readType(type), options ?? NO_OPTIONS, (own: FromFormOptions): unknown => fromForm(form, type, own));
}
