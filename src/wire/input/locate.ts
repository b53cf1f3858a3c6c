// Reading keeps no path or line count. Both are worked out from an offset, once something has gone wrong.

import type { Disclosure } from '../../errors/disclosure.js';
import { type LimitError, type TextPosition, withPath, withPosition } from '../../errors/errors.js';
import { formatPath, type PathSegment } from '../../errors/path.js';
import {
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COMMA,
  LINE_FEED,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
} from '../text/ascii.js';
import { byteOrderMarkLength, isContinuation } from '../text/utf8.js';
import type { OpenBracket } from './fault.js';
import { type Input, START_OF_TEXT } from './input.js';

/** Whether four bytes are all ASCII, and none of them is a line feed. */
function isPlainWord(word: number): boolean {
  return ((word | ((word ^ 0x0a0a0a0a) - 0x01010101)) & 0x80808080) === 0;
}

/** Moves a position over some UTF-8. `inUtf16` counts the offset as a string would. */
export function advance(from: TextPosition, bytes: Uint8Array, inUtf16: boolean): TextPosition {
  const { length } = bytes;
  const view = new DataView(bytes.buffer, bytes.byteOffset, length);
  let line = from.line;
  // The column is the distance from here. Each continuation byte moves it on, and so does not count.
  let lineStart = 1 - from.column + (from.offset === 0 && byteOrderMarkLength(bytes) > 0 ? 1 : 0);
  let surplus = 0;
  for (let at = 0; at < length; at++) {
    while (at + 4 < length && isPlainWord(view.getInt32(at, true))) at += 4;
    const byte = bytes[at];
    if (byte === LINE_FEED) {
      line++;
      lineStart = at + 1;
    } else if (isContinuation(byte)) {
      lineStart++;
      surplus++;
    } else if (byte >= 0xf0) {
      surplus--;
    }
  }
  return { offset: from.offset + length - (inUtf16 ? surplus : 0), line, column: length - lineStart + 1 };
}

/** The offsets must ascend. */
export function positionsAt(input: Input, offsets: readonly number[]): TextPosition[] {
  let position = input.origin?.position() ?? START_OF_TEXT;
  return offsets.map((offset: number, index: number): TextPosition => {
    position = advance(position, input.utf8(offsets[index - 1] ?? input.start, offset), input.fromString);
    return position;
  });
}

export function positionAt(input: Input, offset: number): TextPosition {
  return positionsAt(input, [offset])[0];
}

/** An array at an index, or an object at the key between two offsets. */
interface Frame {
  readonly isArray: boolean;
  index: number;
  keyStart: number;
  keyEnd: number;
  /** The key, once a path has needed it. */
  segments?: PathSegment[];
}

function stringEnd({ bytes, end }: Input, start: number): number {
  let at = start + 1;
  while (at < end && bytes[at] !== QUOTE) at += bytes[at] === BACKSLASH ? 2 : 1;
  return at + 1;
}

function keySegments(input: Input, { keyStart, keyEnd }: Frame): PathSegment[] {
  try {
    return [JSON.parse(input.roughText(keyStart, keyEnd))];
  } catch {
    // The key is itself the syntax error, so the path ends at its object.
    return [];
  }
}

function segmentsOf(input: Input, frame: Frame): PathSegment[] {
  if (frame.isArray) return [frame.index];
  if (frame.keyEnd === 0) return [];
  // One copy of a long key serves all the paths under it.
  frame.segments ??= keySegments(input, frame);
  return frame.segments;
}

/** The path of the value or key at each offset, found in one pass. The offsets must ascend. */
export function segmentsAt(input: Input, offsets: readonly number[]): PathSegment[][] {
  const root = input.origin?.segments() ?? [];
  const paths: PathSegment[][] = [];
  const frames: Frame[] = [];
  const answerUpTo = (limit: number): void => {
    while (paths.length < offsets.length && offsets[paths.length] < limit) {
      const path = [...root];
      for (const frame of frames) path.push(...segmentsOf(input, frame));
      paths.push(path);
    }
  };
  let at = input.start;
  while (at < input.end && paths.length < offsets.length) {
    const byte = input.bytes[at];
    const frame = frames.at(-1);
    const next = byte === QUOTE ? stringEnd(input, at) : at + 1;
    if (byte === QUOTE && frame?.keyEnd === 0) {
      frame.keyStart = at;
      frame.keyEnd = next;
    }
    if (byte === CLOSE_BRACE || byte === CLOSE_BRACKET) frames.pop();
    answerUpTo(next);
    if (byte === OPEN_BRACE || byte === OPEN_BRACKET) {
      frames.push({ isArray: byte === OPEN_BRACKET, index: 0, keyStart: 0, keyEnd: 0 });
    } else if (byte === COMMA && frame !== undefined) {
      frame.index++;
      frame.keyEnd = 0;
      frame.segments = undefined;
    }
    at = next;
  }
  answerUpTo(Infinity);
  return paths;
}

/** Where the innermost bracket stands that is open before each offset, found in one pass. The offsets must ascend. */
export function openersAt(input: Input, offsets: readonly number[]): (number | undefined)[] {
  const open: number[] = [];
  let at = input.start;
  return offsets.map((offset: number): number | undefined => {
    while (at < offset) {
      const byte = input.bytes[at];
      if (byte === OPEN_BRACE || byte === OPEN_BRACKET) open.push(at);
      else if (byte === CLOSE_BRACE || byte === CLOSE_BRACKET) open.pop();
      at = byte === QUOTE ? stringEnd(input, at) : at + 1;
    }
    return open.at(-1);
  });
}

export function openBracketAt(input: Input, offset: number): OpenBracket | undefined {
  const at = input.relaxed === undefined ? openersAt(input, [offset])[0] : input.relaxed.opener;
  return at === undefined ? input.origin?.openBracket?.() : { byte: input.bytes[at], position: positionAt(input, at) };
}

/** What an error may say of the place at an offset. No error about an input gets its path in another way. */
export function disclosureAt(input: Input, offset: number): Disclosure {
  return input.disclose(input.relaxed?.segments() ?? segmentsAt(input, [offset])[0]);
}

/** Gives an error the path of the value at an offset, and in a stream its position too. */
export function placedAt(error: LimitError, input: Input, offset: number): LimitError {
  const position = input.origin?.originalPositions([offset])[0];
  return withPath(withPosition(error, position), formatPath(disclosureAt(input, offset).segments));
}
