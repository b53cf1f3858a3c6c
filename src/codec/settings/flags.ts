import { invalidArgument } from '../../errors/errors.js';
import { ESCAPE_HTML, REPLACE_SURROGATES } from '../../wire/text/escapes.js';

/** Switches for writing. Combine them with `|`. */
export const Flags = Object.freeze({
  /** Sort the keys of Maps, records and plain objects by code point. */
  SortMapKeys: 1,
  /** Write `<`, `>`, `&`, U+2028 and U+2029 as `\u` escapes. */
  EscapeHTML: ESCAPE_HTML,
  /** Write U+FFFD for a lone surrogate in a string. */
  ValidateString: REPLACE_SURROGATES,
  /** Write U+FFFD for a lone surrogate in the text of a hook. */
  ValidateTextMarshaler: 8,
  /** Check and compact the raw JSON of hooks, value encoders and `RawMessage`. */
  CompactMarshaler: 16,
  /** Indent with tabs. */
  PrettySpaces: 32,
  /** `omitEmpty` on every field. */
  OmitEmpty: 64,
  /** `asString` on every field. */
  NeedQuotes: 128,
  /** What `marshal` uses: the first five flags. */
  EncodeStandard: 31,
  /** What `marshalFast` uses: no flag. */
  EncodeFastest: 0,
} as const);

const ALL_FLAGS = 255;

/** Whether every bit of `flag` is set in `flags`. */
export function hasFlag(flags: number, flag: number): boolean {
  return (flags & flag) === flag;
}

/** `flags` without the bits of `excluded`. */
export function excludeFlags(flags: number, excluded: number): number {
  return flags & ~excluded;
}

export function checkFlags(flags: number): number {
  if ((flags & ALL_FLAGS) === flags) return flags;
  throw invalidArgument(`Flags are members of Flags, combined with |, but these are ${String(flags)}.`);
}

export function isPretty(flags: number): boolean {
  return (flags & Flags.PrettySpaces) !== 0;
}

/** The flags of a container's entries: `OmitEmpty` speaks of the field that holds the container. */
export function entryFlags(flags: number): number {
  return flags & ~Flags.OmitEmpty;
}
