import { enter, next, openDocument, readKey, skipValue } from '../../wire/input/structure.js';
import { CLOSE_BRACE, CLOSE_BRACKET, OPEN_BRACE, OPEN_BRACKET } from '../../wire/text/ascii.js';
import { duplicateKey } from './problems.js';
import type { Reader } from './reader.js';
import type { Problem } from './run.js';

function scan(reader: Reader): void {
  const opener = reader.bytes[reader.pos];
  if (opener === OPEN_BRACKET) {
    for (let more = enter(reader, CLOSE_BRACKET); more; more = next(reader, CLOSE_BRACKET)) scan(reader);
  } else if (opener === OPEN_BRACE) {
    const keys = new Set<string>();
    for (let more = enter(reader, CLOSE_BRACE); more; more = next(reader, CLOSE_BRACE)) {
      const start = reader.pos;
      if (keys.size === keys.add(readKey(reader)).size) duplicateKey(reader, start);
      scan(reader);
    }
  } else {
    skipValue(reader);
  }
}

/** A second pass, so that the rule also holds inside values that are skipped, kept raw or untyped. */
export function reportDuplicateKeys(reader: Reader): void {
  const known = reader.problems;
  reader.problems = [];
  openDocument(reader);
  scan(reader);
  const duplicates = new Set(reader.problems.map(({ at }: Problem<number>): number => at));
  reader.problems.push(...known.filter(({ at }: Problem<number>): boolean => !duplicates.has(at)));
}
