// Bundles a server as a set-up says. `external` lists packages, each with all of its files.
import { existsSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { build } from 'esbuild';

export const BANNER =
  "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);";

const packageOf = (request) => /^(@[^/]+\/)?\w[^/]*/.exec(request)?.[0];

/** Nest imports optional packages, which a bundler must be told to leave alone. */
const isLeftOut = ({ folder }, external, request) => {
  // Nest's mapped types try this file of an older version.
  if (request === 'class-transformer/storage') return true;
  const name = packageOf(request);
  if (name === undefined || isBuiltin(request)) return false;
  const isNamed = (pattern) => name === pattern || (pattern.endsWith('*') && name.startsWith(pattern.slice(0, -1)));
  return external.some(isNamed) || !existsSync(join(folder, 'node_modules', name));
};

export const leavingOut = (project, external = []) => ({
  name: 'externals',
  setup: (builder) =>
    builder.onResolve({ filter: /^[@\w]/ }, ({ path }) =>
      isLeftOut(project, external, path) ? { path, external: true } : undefined,
    ),
});

async function esbuild(project, entry, file, { format, external, minify, settings }) {
  await build({
    entryPoints: [entry],
    outfile: file,
    bundle: true,
    platform: 'node',
    format,
    minify,
    // Nest itself finds its Reflector by name.
    keepNames: minify,
    banner: format === 'esm' ? { js: BANNER } : {},
    plugins: [leavingOut(project, external)],
    logLevel: 'silent',
    ...settings,
  });
}

async function webpack(project, entry, filename, { format, external, minify, settings, exact = [] }) {
  const isModule = format === 'esm';
  // Under `module-import`, a `require` of a package that is not installed would run as the bundle loads.
  const externalOf = async ({ request, dependencyType }) => {
    if (!isLeftOut(project, external, request)) return undefined;
    return isModule && dependencyType === 'commonjs' && isLeftOut(project, [], request)
      ? `node-commonjs ${request}`
      : request;
  };
  const stats = await promisify(createRequire(import.meta.url)('webpack'))({
    mode: 'production',
    target: 'node20',
    context: project.folder,
    entry,
    output: {
      path: project.folder,
      filename: filename.slice(project.folder.length + 1),
      asyncChunks: false,
      module: isModule,
    },
    experiments: { outputModule: isModule },
    optimization: { minimize: minify && { javascript: { keep_classnames: true } } },
    externalsType: isModule ? 'module-import' : 'commonjs',
    externals: [...exact, externalOf],
    ...settings,
  });
  if (stats.hasErrors()) throw new Error(stats.toString('errors-only'));
}

let count = 0;

/** Gives the bundle's path in the project. */
export async function bundle(project, { by, server = 'main', format = 'cjs', external = [], minify = false, ...rest }) {
  const file = `bundle-${++count}/main.${format === 'esm' ? 'mjs' : 'cjs'}`;
  const entry = join(project.folder, `dist/${server}.js`);
  await { esbuild, webpack }[by](project, entry, join(project.folder, file), { format, external, minify, ...rest });
  return file;
}
