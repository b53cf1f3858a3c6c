// A second reader of rjson, by regular expressions, which shares nothing with classwire's.
const TOKEN =
  /[ \t\r\n]+|\/\/[^\r\n]*|\/\*[\s\S]*?\*\/|"(?:\\[\s\S]|[^"\\])*"|'(?:\\[\s\S]|[^'\\])*'|[\p{L}_$][\p{L}\p{M}\w$-]*|[-+.\d][-+.\w]*|[\s\S]/gu;

function quoted(token) {
  return `"${token.slice(1, -1).replace(/\\[\s\S]|"/g, (found) => ({ '"': '\\"', "\\'": "'" })[found] ?? found)}"`;
}

/** Gives text that is JSON exactly if the source is rjson. */
export function rjsonToJson(source) {
  const tokens = [];
  let hasLineEnd = false;
  for (const [token] of source.matchAll(TOKEN)) {
    if (/^([ \t\r\n]|\/\/|\/\*)/.test(token)) {
      hasLineEnd ||= /[\r\n]/.test(token);
      continue;
    }
    const last = tokens.at(-1) ?? '[';
    if (hasLineEnd && !/^[[{,:]$/.test(last) && !/^[\]},:]$/.test(token)) tokens.push(',');
    if (/^[\]}]$/.test(token) && last === ',' && !/^[[{,]$/.test(tokens.at(-2))) tokens.pop();
    if (token === ':' && /^[\p{L}_$]/u.test(last)) tokens[tokens.length - 1] = `"${last}"`;
    tokens.push(/^['"][\s\S]/.test(token) ? quoted(token) : token);
    hasLineEnd = false;
  }
  return tokens.join(' ');
}
