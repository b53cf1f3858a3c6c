// Usage: npm run bench:form. Bundles the page of examples/shared-form as it is, and with its two modules that use
// classwire replaced.

import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';

const here = fileURLToPath(new URL('.', import.meta.url));
const example = join(here, '../../examples/shared-form');
const page = join(example, 'src/page');
const { build } = createRequire(join(example, 'package.json'))('esbuild');

const replacedBy = (file) => ({
  name: 'replace',
  setup({ onResolve }) {
    const resolve = ({ resolveDir }) => (resolveDir === page ? { path: join(here, file) } : undefined);
    onResolve({ filter: /^\.\/(api|resolvers)\.js$/ }, resolve);
  },
});

async function sizeOf(library, plugins) {
  const { outputFiles, metafile } = await build({
    entryPoints: [join(page, 'main.tsx')],
    nodePaths: [join(example, 'node_modules')],
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    write: false,
    metafile: true,
    plugins,
  });
  const inputs = Object.keys(metafile.inputs).join();
  for (const name of ['classwire', 'zod'])
    if (inputs.includes(`node_modules/${name}/`) !== (name === library))
      throw new Error(`The page with ${library} is wrong about ${name}.`);
  const [{ contents }] = outputFiles;
  return { library, minified: contents.length, gzipped: gzipSync(contents).length };
}

const neither = await sizeOf('neither', [replacedBy('neither.ts')]);
const sizes = [await sizeOf('classwire', []), await sizeOf('zod', [replacedBy('zod.ts')]), neither];
const inKb = (bytes) => `${(bytes / 1000).toFixed(1)} KB`;

console.log(
  '| The page with | minified | and gzipped | The share of the library, gzipped |\n| --- | --- | --- | --- |',
);
for (const { library, minified, gzipped } of sizes)
  console.log(`| ${library} | ${inKb(minified)} | ${inKb(gzipped)} | ${inKb(gzipped - neither.gzipped)} |`);
