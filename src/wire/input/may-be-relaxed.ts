// An error should not send anyone to rjson with a text that rjson refuses too. Its parser is not in the main entry, so
// this only glances at the tokens and the brackets, and gives a text the benefit of the doubt.
import type { Input } from './input.js';

const LONGEST_GLANCE = 4096;

// A stream may have cut the text anywhere in a string or a comment.
const STRING = /(["'])(\\["'\\/bfnrtu]|(?!\1)[^\\\n])*(\1|$)/;
const COMMENT = /\/\/.*|\/\*[\s\S]*?(\*\/|$)/;
const WORD = String.raw`[\p{L}_$][\p{L}\p{M}\w$-]*\s*:|(true|false|null|-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?)(?![\w.])`;

export function mayBeRelaxed(input: Input): boolean {
  const { start, end } = input;
  if (end - start > LONGEST_GLANCE) return true;
  const tokens = new RegExp(`${STRING.source}|${COMMENT.source}|${WORD}|[\\s,:]`, 'gu');
  const open: string[] = [];
  for (const character of input.roughText(start, end).replace(tokens, '')) {
    if (character === '[' || character === '{') open.push(character === '[' ? ']' : '}');
    else if (!']}'.includes(character) || (open.pop() ?? character) !== character) return false;
  }
  return true;
}
