import { readFileSync } from 'node:fs';
import { blocksOf, programsOf } from '../../support/markdown.js';

const PAGE = readFileSync('docs/toolchains.md', 'utf8');

/** The text and the code blocks under a heading of the page. */
export function section(heading) {
  const text = PAGE.split(/^#+ /m).find((part) => part.startsWith(`${heading}\n`));
  return {
    text,
    commands: blocksOf(text, 'sh'),
    settings: blocksOf(text, 'json').map((code) => JSON.parse(code)),
    programs: programsOf(text),
    /** Gives the words back, once it is sure that the section has them in code font. */
    quote(words) {
      if (!text.includes(`\`${words}\``)) throw new Error(`The section ${heading} does not say: ${words}`);
      return words;
    },
  };
}
