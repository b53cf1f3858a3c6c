import { readFileSync } from 'node:fs';

const PAGE = readFileSync('docs/toolchains.md', 'utf8');

/** The text and the code blocks under a heading of the page. */
export function section(heading) {
  const text = PAGE.split(/^#+ /m).find((part) => part.startsWith(`${heading}\n`));
  const blocks = (language) =>
    [...text.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))].map(([, code]) => code);
  return {
    text,
    commands: blocks('sh'),
    settings: blocks('json').map((code) => JSON.parse(code)),
    programs: blocks('ts').map((source) => ({ source, output: /^\/\/ → (.*\n)/m.exec(source)[1] })),
    /** Gives the words back, once it is sure that the section has them in code font. */
    quote(words) {
      if (!text.includes(`\`${words}\``)) throw new Error(`The section ${heading} does not say: ${words}`);
      return words;
    },
  };
}
