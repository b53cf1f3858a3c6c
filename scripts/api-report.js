// Prints the declarations of all that the built package exports, and of the types that those refer to.
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = Object.entries(manifest.exports).flatMap(([path, { types }]) =>
  types ? [[`classwire${path.slice(1)}`, types.default]] : [],
);
const program = ts.createProgram(
  entries.map(([, file]) => file),
  { module: ts.ModuleKind.NodeNext, types: [] },
);
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true });

const resolved = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
const statementOf = (node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node);

/** Its statements, unless it belongs to another package. */
function ownStatements(symbol) {
  return (symbol.declarations ?? [])
    .map(statementOf)
    .filter((node) => node.parent && ts.isSourceFile(node.parent) && node.parent.fileName.includes('dist/cjs/types/'));
}

/** The names that a module exports, and those in a module that it exports whole. */
function namesIn(module, prefix = '') {
  return checker.getExportsOfModule(module).flatMap((exported) => {
    const [name, symbol] = [prefix + exported.name, resolved(exported)];
    const isModule = symbol.declarations?.some(ts.isSourceFile);
    return [{ name, symbol }, ...(isModule ? namesIn(symbol, `${name}.`) : [])];
  });
}

/** Each public name, with its entry, its symbol and its doc comment. */
export const publicNames = entries.flatMap(([entry, file]) =>
  namesIn(checker.getSymbolAtLocation(program.getSourceFile(file)))
    .map((found) => ({
      ...found,
      entry,
      isOwn: ownStatements(found.symbol).length > 0,
      comment: ts.displayPartsToString(found.symbol.getDocumentationComment(checker)),
    }))
    // The rest of that entry is whatever the installed package exports.
    .filter(({ isOwn }) => isOwn || entry !== 'classwire/class-validator')
    .sort((a, b) => (a.name < b.name ? -1 : 1)),
);

export function apiReport() {
  const lines = publicNames.map(({ entry, name }) => `${entry}: ${name}`);
  const symbols = new Set(publicNames.map(({ symbol }) => symbol));
  const collect = (node) => {
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    if (symbol) symbols.add(resolved(symbol));
    ts.forEachChild(node, collect);
  };
  for (const symbol of symbols) {
    for (const statement of ownStatements(symbol)) {
      lines.push(
        '',
        printer.printNode(ts.EmitHint.Unspecified, statement, statement.parent).replace(/^(export )?(declare )?/, ''),
      );
      collect(statement);
    }
  }
  return `${lines.join('\n')}\n`;
}

if (import.meta.url === pathToFileURL(process.argv[1]).href) process.stdout.write(apiReport());
