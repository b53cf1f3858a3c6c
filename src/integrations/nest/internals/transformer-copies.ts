// Each copy of class-transformer sees only its own decorators. A bundled server may run several: the bundle can hold
// three builds, and the packages that it leaves out load a fourth from node_modules. So they are made to share one set.
import { once, remember } from '../../../registry/support/memo.js';
import { invalidate } from '../../../registry/support/revision.js';
import { bridgeTo } from '../../class-transformer/bridge.js';
import { type Storage, storageBehind, TABLES, tablesOf, watchStorage } from '../../class-transformer/metadata.js';
import { expectInternal } from './expect.js';
import { hasNodeLoaded, loadFromDisk, loadIfInstalled } from './loading.js';
import peers from './peers.cjs';

interface Copy {
  readonly storage: Storage;
  readonly Executor: unknown;
}

const FOR_NODE = 'class-transformer/cjs';
const BUILDS = [FOR_NODE, '#class-transformer/esm5', '#class-transformer/esm2015'];

function copyIn(folder: string, load: (name: string) => unknown): Copy[] {
  const storage: Storage | undefined = Object(load(`${folder}/storage.js`)).defaultMetadataStorage;
  if (storage === undefined) return [];
  const isKnown = tablesOf(storage).every((table: unknown): boolean => table instanceof Map);
  expectInternal("the tables of class-transformer's MetadataStorage", isKnown);
  return [{ storage, Executor: Object(load(`${folder}/TransformOperationExecutor.js`)).TransformOperationExecutor }];
}

function reachableCopies(): Copy[] {
  const builds = peers.isBundled ? BUILDS : [FOR_NODE];
  const all = [
    ...builds.flatMap((folder: string): Copy[] => copyIn(folder, peers.required)),
    ...copyIn(FOR_NODE, loadFromDisk),
  ];
  return [...new Map(all.map((copy: Copy): [Storage, Copy] => [copy.storage, copy])).values()];
}

function shareTables(storage: Storage, other: Storage): void {
  for (const name of TABLES) {
    const table: Map<unknown, Map<unknown, unknown>> = storage[name];
    for (const [type, entries] of other[name]) {
      const merged = remember(table, type, (): Map<unknown, unknown> => new Map());
      for (const [property, entry] of entries) {
        const earlier = merged.get(property);
        merged.set(property, Array.isArray(earlier) ? earlier.concat(entry) : entry);
      }
    }
    Reflect.set(other, name, table);
  }
  watchStorage(other);
  invalidate();
}

let wasSplit = false;

/** Whether some code had the copy in node_modules before that could see the bundle's decorators. */
export function wasTransformerSplit(): boolean {
  return wasSplit;
}

/** Gives the copies, of which there are none if the package is not installed. */
export const joinTransformers = once((): Copy[] => {
  const real = loadIfInstalled<typeof import('class-transformer')>('class-transformer');
  if (real === undefined) return [];
  const wasLoaded = peers.isBundled && hasNodeLoaded(`${FOR_NODE}/storage.js`);
  const copies = reachableCopies();
  const storages = copies.map(({ storage }: Copy): Storage => storage);
  // Outside a bundle there is no choice, and a unit test may have mocked the decorators.
  const inUse = peers.isBundled || storages.length !== 1 ? storageBehind(real.Expose, storages) : storages[0];
  const isUsed = tablesOf(inUse).some(({ size }: Map<unknown, unknown>): boolean => size > 0);
  wasSplit = wasLoaded && isUsed && copyIn(FOR_NODE, loadFromDisk)[0]?.storage !== inUse;
  for (const other of storages) if (other !== inUse) shareTables(inUse, other);
  bridgeTo(inUse);
  return copies;
});
