// Loads an optional package. In a bundled server, the one in node_modules may be a second copy that nothing else uses.
import * as nodeModule from 'node:module';
import { dirname, isAbsolute, join } from 'node:path';
import { attempt } from '../../../registry/support/attempt.js';
import { once } from '../../../registry/support/memo.js';
import peers from './peers.cjs';

/** Node's own. webpack would take over a `createRequire` that it can see, and esbuild may leave `import.meta` empty. */
const nodeRequire = once((): NodeJS.Require => {
  const { file = '' } = peers;
  return Reflect.get(nodeModule, 'createRequire')(isAbsolute(file) ? file : import.meta.url);
});

function pathOf(name: string): string | undefined {
  return attempt((): string => nodeRequire().resolve(name));
}

export function isOnDisk(name: string): boolean {
  return pathOf(name) !== undefined;
}

export function hasNodeLoaded(name: string): boolean {
  const path = pathOf(name);
  return path !== undefined && path in nodeRequire().cache;
}

/** What Node finds in node_modules, whatever the bundle holds. */
export function loadFromDisk<T>(name: string): T | undefined {
  return isOnDisk(name) ? nodeRequire()(name) : undefined;
}

/** The copy that the application's own import gets. `peers.cts` must list the name. */
export function loadIfInstalled<T>(name: string): T | undefined {
  return (peers.required(name) as T | undefined) ?? loadFromDisk(name);
}

/** A file beside the main one of a package in node_modules, which is loaded without the rest. */
export function loadBeside<T>(name: string, file: string): T | undefined {
  const main = pathOf(name);
  return main === undefined ? undefined : attempt((): T | undefined => loadFromDisk(join(dirname(main), file)));
}
