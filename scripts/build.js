// Node loads the CommonJS build for `import` and `require` alike, so a process has one registry.
// Bundlers take the ES modules through the `module` condition, again for both.
import { execFileSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'rolldown';
import { watPlugin } from './wat-plugin.js';

const ENTRIES = {
  index: 'index',
  rjson: 'rjson/index',
  'mapped-types': 'integrations/mapped-types/index',
  nest: 'integrations/nest/index',
  'class-transformer': 'integrations/class-transformer/index',
  'class-validator': 'integrations/class-validator/index',
  orm: 'integrations/orm/index',
};
/** What an entry's ES module has before its own exports. */
const PREAMBLES = {
  // Nest 12 is made of ES modules, which `require` cannot load while an `import` of them is under way.
  nest: "import '@nestjs/common';\nimport '@nestjs/core';\n",
  'class-validator': "export * from 'class-validator';\nexport { default } from './class-validator.js';\n",
};

const sources = Object.fromEntries(Object.entries(ENTRIES).map(([name, path]) => [name, `src/${path}.ts`]));
/** It stays a CommonJS file in both builds, so that the application's bundler finds its calls of `require`. */
const PEERS = 'integrations/nest/internals/peers';
const external = (id) => id === './peers.cjs' || (/^[@#\w]/.test(id) && !id.startsWith('src/') && !/^\w:/.test(id));
const replacing = (usual, variant) => ({
  name: variant,
  resolveId(id, importer) {
    return id === usual ? this.resolve(variant, importer) : null;
  },
});
const forBundlers = replacing('./storages.js', './storages.bundled.js');
const forNode = [
  replacing('./decorators/types.js', './decorators/types.node.js'),
  replacing('./installed.js', './installed.node.js'),
];

const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
const EXPORT_BY_GETTER =
  /^Object\.defineProperty\(exports, "(.+)", \{\s+enumerable: true,\s+get: function\(\) \{\s+return ([\w$]+);\s+\}\s+\}\);/gm;
/** Node loads a file sooner if it is all ASCII, and a shared chunk needs getters only for the variables that change. */
const quickToLoad = {
  name: 'quick-to-load',
  generateBundle(_, chunks) {
    for (const chunk of Object.values(chunks)) {
      const variables = new Set(Array.from(chunk.code.matchAll(/^(?:let|var) ([\w$]+)/gm), ([, name]) => name));
      const assigned = (getter, name, local) =>
        chunk.isEntry || variables.has(local) ? getter : `exports.${name} = ${local};`;
      chunk.code = chunk.code.replace(EXPORT_BY_GETTER, assigned).replace(/[\u0080-\uffff]/g, escaped);
    }
  },
};

// Calls between chunks go through their exports, and each file takes time to load, so the main entry has one.
const core = { name: 'core', test: /src[\\/](codec|wire|registry|errors|values|stream|schema|decorators|http)[\\/]/ };

rmSync('dist', { recursive: true, force: true });
await build({
  input: Object.values(sources),
  external,
  makeAbsoluteExternalsRelative: false,
  platform: 'neutral',
  plugins: [forBundlers, watPlugin],
  output: { dir: 'dist/esm', format: 'esm', preserveModules: true },
});
const { output } = await build({
  input: { ...sources, cli: 'src/cli/main.ts' },
  external,
  makeAbsoluteExternalsRelative: false,
  platform: 'node',
  plugins: [forNode, watPlugin, quickToLoad],
  output: {
    dir: 'dist/cjs',
    format: 'cjs',
    strict: true,
    comments: false,
    // Jest's automock follows the getters of re-exports only in a module with this mark, which class-validator has too.
    footer: ({ name }) =>
      name === 'class-validator' ? "Object.defineProperty(exports, '__esModule', { value: true });" : '',
    // Beside the package.json of dist/cjs, that file could not use the package's `imports`.
    paths: { './peers.cjs': '../peers.cjs' },
    chunkFileNames: 'shared/[name].js',
    codeSplitting: { groups: [core] },
  },
});
for (const file of [`dist/esm/${PEERS}.cjs`, 'dist/peers.cjs']) {
  await build({ input: `src/${PEERS}.cts`, external, platform: 'node', output: { file, format: 'cjs' } });
}

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
execFileSync(process.execPath, [tsc, '--declaration', '--emitDeclarationOnly', '--outDir', 'dist/cjs/types'], {
  stdio: 'inherit',
});

writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n');
for (const { name, exports } of output.filter((chunk) => chunk.isEntry && chunk.name in ENTRIES)) {
  const module = `${PREAMBLES[name] ?? ''}export { ${exports.join(', ')} } from './${name}.js';\n`;
  writeFileSync(`dist/cjs/${name}.mjs`, module);
  for (const extension of ['d.ts', 'd.mts']) {
    writeFileSync(`dist/cjs/${name}.${extension}`, `export * from './types/${ENTRIES[name]}.js';\n`);
  }
}
