// Node loads the CommonJS build for `import` and `require` alike, so a process has one registry.
// Bundlers take the ES modules through the `module` condition, again for both.
import { execFileSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'rolldown';

const require = createRequire(import.meta.url);
const bundle = { input: 'src/index.ts', platform: 'neutral', external: ['reflect-metadata'] };

rmSync('dist', { recursive: true, force: true });
await build({ ...bundle, output: { dir: 'dist/esm', format: 'esm', preserveModules: true } });
const { output } = await build({ ...bundle, output: { dir: 'dist/cjs', format: 'cjs', strict: true } });

const tsc = require.resolve('typescript/bin/tsc');
execFileSync(process.execPath, [tsc, '--declaration', '--emitDeclarationOnly', '--outDir', 'dist/cjs'], {
  stdio: 'inherit',
});

const names = output[0].exports.join(', ');
writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n');
writeFileSync('dist/cjs/index.mjs', `export { ${names} } from './index.js';\n`);
writeFileSync('dist/cjs/index.d.mts', "export * from './index.js';\n");
