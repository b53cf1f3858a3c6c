/** The fenced blocks of a page that have this language, and no title. */
export function blocksOf(text, language) {
  return [...text.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))].map(([, code]) => code);
}

/** Each `ts` block is a program. Its lines that start with `// →` are what it prints. */
export function programsOf(text) {
  return blocksOf(text, 'ts').map((source) => ({
    source,
    output: [...source.matchAll(/^\/\/ → (.*\n)/gm)].map(([, line]) => line).join(''),
  }));
}
